using FragilityCluster.Campaigns;
using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Campaigns.Results;
using FragilityCluster.Reporting.Page;
using FragilityCluster.Workflow.Assessing;
using FragilityCluster.Workflow.Planning;
using FragilityCluster.Workflow.Store;

namespace FragilityCluster.Reporting;

/// <summary>A campaign's results as they stood at one moment. They stream from the store, so memory does not grow with them.</summary>
internal sealed class CampaignResults(Campaign campaign, StoredCampaign stored, IResultSnapshot snapshot) : IDisposable
{
    /// <summary>The tables that this campaign fills. Any other would have only its header.</summary>
    public IReadOnlyList<ResultTable> Tables => ResultTables.Of(campaign);

    /// <summary>Whether writing may take several threads.</summary>
    public bool InParallel { get; init; }

    /// <summary>What the warnings of missing results tell the reader to do.</summary>
    public string CureOfPartial { get; init; } = Notice.RunAgain;

    /// <summary>Streams the assessment of each case, in the order of the output.</summary>
    public IEnumerable<Assessment> Assessments() =>
        Assessor.Assess(campaign, snapshot.Read(), Upgrade.EndedUnderAnother(stored), CureOfPartial);

    /// <summary>Writes some tables in one pass, and adds every assessment to the digest and the report. The streams stay open.</summary>
    public void Write(
        IReadOnlyList<(ResultTable Table, Stream Output)> tables, Digest? digest, CancellationToken cancellation, Report? report = null)
    {
        var filled = Tables.Select(table => table.Spec).ToHashSet();
        var isNeeded = digest is not null || tables.Any(file => !file.Table.IsOptional || filled.Contains(file.Table.Spec));
        var assessments = isNeeded ? Assessments() : [];
        var files = tables.Select(file => (Complete(file.Table), file.Output)).ToList();
        ResultTables.Write(files, assessments.Select(Reported), digest, cancellation, InParallel);

        Assessment Reported(Assessment assessment)
        {
            report?.Add(assessment);
            return assessment;
        }
    }

    /// <summary>Writes the report alone, with the charts of some structures, or of all.</summary>
    public void WriteReport(
        Stream output, IReadOnlyCollection<string> charted, IBlobStore blobs, IReadOnlyList<FailedUnit> failedUnits,
        CancellationToken cancellation)
    {
        var digest = new Digest();
        var report = new Report(campaign, charted);
        Write([], digest, cancellation, report);
        report.WriteTo(output, Summarise(digest, 0, stored.Warnings, failedUnits), digest, blobs);
    }

    /// <param name="digest">Of all assessments.</param>
    /// <param name="runsAtStart">The response histories that the store held for the campaign, and that this work did not compute.</param>
    /// <param name="inputWarnings">What reading the campaign's files warned of.</param>
    /// <param name="failedUnits">Units that were set aside.</param>
    public Summary Summarise(Digest digest, long runsAtStart, IEnumerable<string> inputWarnings, IReadOnlyList<FailedUnit> failedUnits)
    {
        var computed = snapshot.Runs() - runsAtStart;
        var records = campaign.RecordSets.ToDictionary(
            set => set.Name, set => set.Records.ToDictionary(record => record.Id, record => record.Hash));
        return new()
        {
            Version = Versions.Product,
            EngineVersion = Upgrade.EngineOf(stored.Stamp),
            Stamp = stored.Stamp,
            Solvers = [.. campaign.Structures.Select(structure => structure.Model.Traits.Solver).OfType<string>().Distinct()],
            Campaign = stored.Id,
            Name = campaign.Name,
            Seed = campaign.Seed,
            InputHashes = new(stored.DefinitionHash, records)
            {
                Models = campaign.Structures.ToDictionary(structure => structure.Id, structure => InputHashes.Of(structure.Model)),
            },
            RecordSets = campaign.Analyses.ToDictionary(
                analysis => analysis.Id, analysis => analysis.Method.RecordSets.Distinct().Where(records.ContainsKey).ToArray()),
            RunsFile = campaign.RunsFile.ToString().ToLowerInvariant(),
            Simulated = digest.Simulated,
            Partial = digest.IsPartial,
            RunsComputed = computed,
            RunsReused = runsAtStart + snapshot.ExternalRunsOfOthers(),
            Steps = digest.Steps,
            StepsSkipped = digest.StepsSkipped,
            UnitsTotal = stored.Units,
            Warnings = [.. inputWarnings, .. digest.Warnings],
            FailedUnits = failedUnits,
        };
    }

    public void Dispose() => snapshot.Dispose();

    // The table of EDPs has a column for each that this campaign's runs give.
    private ResultTable Complete(ResultTable table) =>
        table == ResponseTables.Edps ? ResponseTables.EdpsNamed(EdpNames.Of(campaign, snapshot.Read())) : table;
}
