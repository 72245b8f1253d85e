using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Dynamics.Kernel;

namespace FragilityCluster.Workflow.Planning;

/// <summary>
/// Gives response tasks their units. A unit is one record for one block of structures. For a slow engine it is one task, or enough
/// tasks of one model to keep the engine's shared lanes full.
/// </summary>
internal sealed class UnitPacker(Campaign campaign, int firstUnit)
{
    // In runs of an oscillator. Only realisations and aftershocks fill a unit so far, and it is then followed by another.
    private const double MaxRunsPerUnit = 20_000;

    // With more curves than lanes, the lanes stay full until near the end. Single runs need more, since they differ more in length.
    private const double CurvesPerLane = 1.5;
    private const int RunsPerLane = 4;

    private readonly Dictionary<string, int> _slowUnits = [];
    private readonly Dictionary<(int Analysis, int Structure, int Realization), GrowingUnit> _sharingUnits = [];
    private readonly Dictionary<(int Analysis, string Set, int Record, int Block), GrowingUnit> _openUnits = [];
    private readonly Dictionary<(int Analysis, string Set), int> _runsPerRecord = [];
    private int _nextUnit = firstUnit;

    private Blocks Blocks => field ??= new(campaign.Structures);

    /// <summary>Returns the number of a task's unit.</summary>
    /// <param name="subject">The task's case.</param>
    /// <param name="set">Its record set.</param>
    /// <param name="record">Its record's place in that set.</param>
    /// <param name="key">Its key.</param>
    /// <param name="runs">About how many response histories it takes.</param>
    public int Add(Case subject, RecordSet set, int record, string key, int runs)
    {
        var execution = subject.Structure.Model.Traits.Execution;
        if (execution.StoresEachRun)
        {
            if (!_slowUnits.TryGetValue(key, out var number))
            {
                number = execution.SharedLanes == 1 ? _nextUnit++ : Share(subject, execution.SharedLanes, runs);
                _slowUnits[key] = number;
            }

            return number;
        }

        var block = Blocks.Of(subject.Id.Structure, set.Records[record], RunsPerRecord(subject, set.Name));
        var place = (subject.Id.Analysis, set.Name, record, block);
        if (!_openUnits.TryGetValue(place, out var unit) || unit.IsFull)
        {
            unit = new(_nextUnit++, Tasks: 0, Runs: 0);
        }

        _openUnits[place] = unit with { Tasks = unit.Tasks + 1, Runs = unit.Runs + (execution.CostPerStep * runs) };
        return unit.Number;
    }

    private int Share(Case subject, int lanes, int runs)
    {
        var place = (subject.Id.Analysis, subject.Id.Structure, subject.Realization);
        if (!_sharingUnits.TryGetValue(place, out var unit) || (unit.Tasks >= CurvesPerLane * lanes && unit.Runs >= RunsPerLane * lanes))
        {
            unit = new(_nextUnit++, Tasks: 0, Runs: 0);
        }

        _sharingUnits[place] = unit with { Tasks = unit.Tasks + 1, Runs = unit.Runs + runs };
        return unit.Number;
    }

    // An analysis's first structure stands for all, so that they agree on the blocks.
    private int RunsPerRecord(Case subject, string set)
    {
        if (!_runsPerRecord.TryGetValue((subject.Id.Analysis, set), out var runs))
        {
            runs = subject.RunsPerRecord(set);
            _runsPerRecord[(subject.Id.Analysis, set)] = runs;
        }

        return runs;
    }

    private readonly record struct GrowingUnit(int Number, int Tasks, double Runs)
    {
        public bool IsFull => Tasks >= LaneArrays.EnoughLanes && Runs >= MaxRunsPerUnit;
    }
}
