using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Workflow.Assessing;
using FragilityCluster.Workflow.Loss;
using FragilityCluster.Workflow.Store;

namespace FragilityCluster.Workflow.Planning;

/// <summary>Gathers the next tasks of many cases, and cuts them into units of a few tenths of a second.</summary>
internal sealed class StageBuilder(Campaign campaign)
{
    // Work is counted in fits that take replications.
    private const double WorkPerUnit = 16;
    private const double WorkOfAClosedForm = 0.02;
    private const double WorkOfALoss = 0.25;

    private readonly List<(Case, IEnumerable<Slot>)> _responses = [];
    private readonly List<(PlannedTask Task, double Work)> _fits = [];
    private readonly List<CaseId> _outdated = [];
    private readonly OrderedDictionary<CaseId, Case> _sequels = [];
    private readonly Dictionary<CaseId, long> _bundles = [];

    /// <summary>Takes note of a case that is in the plan already, and of the bundle that holds its first result.</summary>
    public void Note(CaseId subject, long bundle)
    {
        _sequels.Remove(subject);
        _bundles[subject] = bundle;
    }

    /// <summary>Adds the first responses of a damaged case, unless it is then found to be in the plan.</summary>
    public void AddSequel(Case sequel) => _sequels[sequel.Id] = sequel;

    public void AddResponses(Case subject, IEnumerable<Slot> slots) => _responses.Add((subject, slots));

    public void AddFit(Case subject, string key, bool isWhole, bool replacesAnother)
    {
        _fits.Add((TaskOf(subject, TaskKind.Fit, number: 0, key) with { IsWhole = isWhole }, Work(subject)));
        if (replacesAnother)
        {
            _outdated.Add(subject.Id);
        }
    }

    public void AddBlocks(Case subject, string fitKey, int replications)
    {
        foreach (var (number, block) in Fitting.Blocks(replications).Index())
        {
            _fits.Add((TaskOf(subject, TaskKind.Block, number, fitKey), Work(subject) * block.Count / Fitting.MinPerBlock));
        }
    }

    public void AddMerge(Case subject, string fitKey) => _fits.Add((TaskOf(subject, TaskKind.Merge, number: 0, fitKey), Work(subject)));

    public Stage Build(int firstUnit) => new(Tasks(firstUnit), _outdated);

    private IEnumerable<PlannedTask> Tasks(int firstUnit)
    {
        var responses = _responses.Concat(_sequels.Values.Select(sequel => (sequel, sequel.FirstSlots())));
        var unit = firstUnit;
        foreach (var task in Planner.Responses(campaign, responses, firstUnit))
        {
            unit = Math.Max(unit, task.Unit + 1);
            yield return task;
        }

        double workInUnit = 0;
        Dictionary<string, int> unitOfKey = [];

        // The cases of a bundle are fitted together, so that its packs are read once.
        foreach (var (task, work) in _fits.GroupBy(fit => _bundles.GetValueOrDefault(fit.Task.Case)).SelectMany(bundle => bundle))
        {
            // Identical buildings at one site have one key, and a unit computes each of its keys once.
            if (unitOfKey.TryGetValue(task.Key, out var shared))
            {
                yield return task with { Unit = shared };
                continue;
            }

            if (workInUnit > 0 && workInUnit + work > WorkPerUnit)
            {
                unit++;
                workInUnit = 0;
            }

            workInUnit += work;
            unitOfKey[task.Key] = unit;
            yield return task with { Unit = unit };
        }
    }

    private static double Work(Case subject)
    {
        // Many models or mainshocks make a sample larger, and part of a replication's cost grows with it.
        var sampleSize = Math.Max(1, subject.Models / 4.0) * (subject.From is null ? 1 : 8);
        var settings = subject.Analysis.Settings;
        var fits = settings.Fits.Sum(fit => fit.Resamples(settings) ? 1 : WorkOfAClosedForm);
        fits += subject.SpectralHazards.Any(hazard => hazard is not null) ? 1 : 0;
        var loss = BuildingLosses.Applies(subject) ? WorkOfALoss : 0;
        return subject.States.Length * sampleSize * (fits + loss) * Math.Max(1, subject.Sites.Count / 3.0);
    }

    private static PlannedTask TaskOf(Case subject, TaskKind kind, int number, string fitKey) =>
        PlannedTask.Of(subject.Id, FitKeys.Of(kind, number, fitKey), number) with { Kind = kind };
}
