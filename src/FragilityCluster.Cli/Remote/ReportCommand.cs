using System.CommandLine;
using FragilityCluster.Campaigns;
using FragilityCluster.Cli.Commands;
using FragilityCluster.Cli.Output;
using FragilityCluster.Cli.Running;
using FragilityCluster.Formats.Files;
using FragilityCluster.Reporting;
using FragilityCluster.Reporting.Page;
using FragilityCluster.Reporting.Writing;
using FragilityCluster.Storage;
using FragilityCluster.Storage.Sqlite;
using FragilityCluster.Workflow;
using FragilityCluster.Workflow.Planning;

namespace FragilityCluster.Cli.Remote;

/// <summary>Writes a folder's report again: from its store, or from the cluster that its results came from.</summary>
internal sealed class ReportCommand : RemoteCommand
{
    private static readonly OutputKind Kind = new("a report", ResultFolder.IsReport);

    private readonly Argument<string> _folder;
    private readonly Option<string[]> _structures;
    private readonly OutputOptions _out;

    public ReportCommand()
        : base("report", "Write report.html again, with charts of the structures that you name.", "report results --structure H3")
    {
        _folder = Takes(new Argument<string>("DIR") { Description = "A folder that 'run' wrote, or with --server one from 'results'." });
        _structures =
            Takes(new Option<string[]>("--structure") { Description = "Once for each. Default: all.", HelpName = "ID" });
        _out = WritesTo(Takes(StandardOptions.Text("--out", "FILE", $"Default: {Report.FileName} in the folder.")));
    }

    protected override async Task<ExitCode> RunAsync(ParseResult line, ApiClient cluster, Terminal terminal)
    {
        var folder = line.GetRequiredValue(_folder);
        var charted = line.GetValue(_structures)?.Distinct().ToArray() ?? [];
        var store = Path.Combine(folder, CampaignFolder.StoreName);
        var path = _out.Path(line) ?? Path.Combine(folder, Report.FileName);
        path = Directory.Exists(path) ? Path.Combine(path, Report.FileName) : path;
        var file = new OutputFile(path, _out.Guard(line, Kind, [store, store + "-wal", Path.Combine(folder, Summary.FileName)]));

        using var page = new MemoryStream();
        var (id, failures) = ReadSummary(folder);
        if (File.Exists(store))
        {
            FromStore(new(store) { Warn = terminal.Warn }, charted, failures, page);
        }
        else if (id is not null && NamesServer(line))
        {
            var query = string.Join('&', charted.Select(structure => $"structure={Uri.EscapeDataString(structure)}"));
            await cluster.DownloadAsync(id, page, $"{Report.FileName}?{query}");
        }
        else
        {
            throw CommandException.Usage($"{folder}: this folder has no {CampaignFolder.StoreName}. "
                + "Name one that 'run' wrote, or, if 'results' wrote it, name its cluster with --server.");
        }

        file.Write(page.WriteTo);
        terminal.Out.WriteLine(Terminal.Printable(DiskFiles.Shortened(path)));
        return ExitCode.Done;
    }

    private static void FromStore(SqliteDatabase database, string[] charted, FailedUnit[] failures, Stream page)
    {
        var path = database.Name;
        using var store = new SqlStore(database);
        Upgrade.RefuseLater(store, path);
        if (store.Campaigns.All() is not [.., var stored] || (stored.Stamp != Versions.Stamp && !Upgrade.EndedUnderAnother(stored)))
        {
            throw CommandException.Usage($"{path}: the store has no campaign of this version. Run the campaign again.");
        }

        var campaign = Catalog.Default.FromJson(store.Blobs.Get(stored.DefinitionHash));
        if (Report.Refusal(campaign, charted) is { } refusal)
        {
            throw CommandException.Usage($"--structure: {refusal}");
        }

        using var results = new CampaignResults(campaign, stored, store.Results.Snapshot(stored.Id));
        results.WriteReport(page, charted, store.Blobs, failures, CancellationToken.None);
    }

    // A run that was interrupted has a store and no summary yet.
    private static (string? Id, FailedUnit[] Failures) ReadSummary(string folder) =>
        Summary.In(folder) is { } summary ? (summary.Campaign, [.. summary.FailedUnits]) : (null, []);
}
