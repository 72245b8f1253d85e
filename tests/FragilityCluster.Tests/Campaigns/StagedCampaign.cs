using FragilityCluster.Cli.Running;
using FragilityCluster.Formats;
using FragilityCluster.Reporting;
using FragilityCluster.Reporting.Writing;
using FragilityCluster.Storage;
using FragilityCluster.Storage.Sqlite;
using FragilityCluster.Tests.Support;
using FragilityCluster.Workflow;
using FragilityCluster.Workflow.Loading;
using FragilityCluster.Workflow.Planning;
using FragilityCluster.Workflow.Running;
using FragilityCluster.Workflow.Store;

namespace FragilityCluster.Tests.Campaigns;

/// <summary>Takes a <see cref="Study"/> through its stages on a real store, in the test's own thread and with no node.</summary>
internal sealed class StagedCampaign : IDisposable
{
    private LoadedCampaign _loaded;

    public StagedCampaign(int records)
    {
        Study = new(records);
        Store = new(new SqliteDatabase(Study.Files["store.db"]));
    }

    public Study Study { get; }

    public SqlStore Store { get; }

    public Catalog Catalog { get; init; } = Catalog.Default;

    public StoredCampaign Stored { get; private set; }

    /// <summary>Replaces the analyses with these, and adds the campaign to the store.</summary>
    public StagedCampaign Submit(params string[] analyses)
    {
        var text = Study.Files.Read("campaign.yaml").Split("analyses:")[0];
        Study.Files.Write("campaign.yaml", $"{text}analyses:\n{string.Concat(analyses.Select(keys => $"  - {{{keys}}}\n"))}");
        var problems = new Problems();
        _loaded = CampaignFile.Load(Study.Campaign, problems, catalog: Catalog);
        Assert.True(_loaded is not null, string.Join('\n', problems.All));
        Stored = Store.Campaigns.Add(Planner.Plan(_loaded));
        return this;
    }

    /// <summary>Runs every unit of every stage, last first, but those that are set aside. It writes the tables to <c>out</c>.</summary>
    public async Task<Summary> FinishAsync(params int[] setAside)
    {
        var runner = new UnitRunner(Store) { Catalog = Catalog };
        var planner = new StagePlanner(Store) { Catalog = Catalog };
        while (planner.Survey(Stored.Journal, setAside).Unfinished.Except(setAside).Reverse().ToList() is [_, ..] units)
        {
            await Task.WhenAll(units.Select(unit => runner.Run(Stored.Id, unit, default)));
        }

        var (stored, digest) = (Store.Campaigns.Find(Stored.Id), new Digest());
        using var results = new CampaignResults(_loaded.Campaign, stored, Store.Results.Snapshot(stored.Id));
        var tables = CampaignFolder.Kind with { Recognises = ResultFolder.IsTable };
        using var files = new OutputFolder(Study.Files["out"], new OutputGuard(tables, inputs: [], force: false));
        results.Write([.. results.Tables.Select(table => (table, files.Create(table.FileName)))], digest, default);
        ResultFolder.DiscardEmptyTables(files);
        files.Publish();
        return results.Summarise(digest, stored.RunsAtStart, [], []);
    }

    public List<Csv.Row> Table(string name) => Study.Table(name);

    public int Count(TaskKind kind)
    {
        using var snapshot = Store.Results.Snapshot(Stored.Id);
        return snapshot.Outline(_ => false).Count(row => row.Task.Kind == kind);
    }

    public void Dispose()
    {
        Store.Dispose();
        Study.Dispose();
    }
}
