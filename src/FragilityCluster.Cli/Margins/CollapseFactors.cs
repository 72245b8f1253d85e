using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Campaigns.Structures;
using FragilityCluster.Formats;
using FragilityCluster.Formats.Text;
using FragilityCluster.Reporting;
using FragilityCluster.Reporting.Exports;

namespace FragilityCluster.Cli.Margins;

/// <summary>Reads from an IDA's result tables the factor at which each record brought a structure to collapse.</summary>
internal static class CollapseFactors
{
    private const string Cure = "Run the campaign again, or leave --results out.";

    /// <summary>
    /// Takes the first analysis of this very model under these very records. A factor is infinite where the capacity is censored.
    /// </summary>
    public static Dictionary<string, double> Read(string folder, Structure structure, RecordSet set)
    {
        var path = Path.Combine(folder, ResponseTables.Capacities.FileName);
        var capacities = Capacities(path, structure.Id);
        var records = set.For(structure.Model).Records;
        var analyses = capacities.Keys.Select(key => key.Analysis).Distinct()
            .Where(id => records.All(record => capacities.ContainsKey((id, record.Id))))
            .ToList();
        if (analyses is [])
        {
            throw new InputException(
                new(path), $"no IDA here took the nominal {Spelling.Quote(structure.Id)} to collapse under all the set's records. {Cure}");
        }

        var analysis = FirstOfSameInputs(folder, analyses, structure, set);
        var runsPath = Path.Combine(folder, ResponseTables.Runs.FileName);
        var unscaled = UnscaledIms(runsPath, analysis, structure.Id);
        return records.ToDictionary(record => record.Id, record => unscaled.TryGetValue(record.Id, out var im)
            ? capacities[(analysis, record.Id)] / im
            : throw new InputException(new(runsPath), $"no run is of {Spelling.Quote(record.Id)}. Run the campaign again."));
    }

    // The tables hold only names, which stay the same when a model or a record is edited.
    private static string FirstOfSameInputs(string folder, List<string> analyses, Structure structure, RecordSet set)
    {
        var place = new Place(Path.Combine(folder, Summary.FileName));
        if (Summary.In(folder) is not { InputHashes: { Models: { } models, Records: var hashes }, RecordSets: { } setsOf })
        {
            throw new InputException(place, $"the folder does not say which model its results are of. {Cure}");
        }

        if (models.GetValueOrDefault(structure.Id) != InputHashes.Of(structure.Model))
        {
            throw new InputException(place, $"the model of {Spelling.Quote(structure.Id)} has changed since this IDA was run. {Cure}");
        }

        return analyses.Find(analysis => setsOf.TryGetValue(analysis, out var names) && names.All(HasNoOtherRecord))
            ?? throw new InputException(
                place, $"this IDA's records have the names of those in the set {Spelling.Quote(set.Name)}, and other samples. {Cure}");

        bool HasNoOtherRecord(string name) => hashes.TryGetValue(name, out var run)
            && set.Records.All(record => run.GetValueOrDefault(record.Id, record.Hash) == record.Hash);
    }

    private static OrderedDictionary<(string Analysis, string Record), double> Capacities(string path, string structure)
    {
        OrderedDictionary<(string, string), double> capacities = [];
        using var rows = new ResultRows(path, "analysis", "structure", "record", "limit_state", "im", "censored");
        while (rows.Next())
        {
            if (IsOfIntact(rows, structure) && rows.Text("limit_state") == LimitState.Collapse.Name && rows.Number("im") is { } im)
            {
                var capacity = rows.Text("censored") == "true" ? double.PositiveInfinity : im;
                capacities.TryAdd((rows.Text("analysis") ?? "", rows.Text("record") ?? ""), capacity);
            }
        }

        return capacities;
    }

    private static Dictionary<string, double> UnscaledIms(string path, string analysis, string structure)
    {
        Dictionary<string, double> ims = [];
        using var rows = new ResultRows(path, "analysis", "structure", "record", "im", "scale");
        while (rows.Next())
        {
            if (IsOfIntact(rows, structure) && rows.Text("analysis") == analysis && rows.Number("im") / rows.Number("scale") is { } im)
            {
                ims.TryAdd(rows.Text("record") ?? "", im);
            }
        }

        return ims;
    }

    private static bool IsOfIntact(ResultRows rows, string structure) =>
        rows.Text("structure") == structure && rows.Text("from_state") is null && rows.Text("realization") is null;
}
