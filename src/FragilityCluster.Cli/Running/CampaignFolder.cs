using System.Text.RegularExpressions;
using FragilityCluster.Reporting;
using FragilityCluster.Reporting.Page;
using FragilityCluster.Reporting.Writing;

namespace FragilityCluster.Cli.Running;

/// <summary>The folder that <c>run</c> or <c>results</c> writes: a campaign's result files, and for a run its store and its log.</summary>
internal static partial class CampaignFolder
{
    public const string StoreName = "store.db";
    public const string LogName = "fragility.log";
    public const string LockName = StoreName + StoreLock.Ending;

    // SQLite keeps these files beside the store.
    private static readonly string[] Journals = [StoreName + "-wal", StoreName + "-shm", StoreName + "-journal"];

    public static OutputKind Kind { get; } = new("a campaign's results", Recognises)
    {
        Outdated = folder => ResultFolder.OptionalTables(folder, ResultTables.All).Concat(OwnParquet(folder)),
    };

    /// <summary>Whether a campaign has been run in a folder, or fetched into it.</summary>
    public static bool IsAt(string folder) =>
        File.Exists(Path.Combine(folder, StoreName)) || ResultFolder.IsSummary(Path.Combine(folder, Summary.FileName));

    /// <summary>The files that a run writes or deletes in place. The store is not among them, since opening it checks it.</summary>
    public static IReadOnlyList<string> WorkingFiles(string folder)
    {
        string[] present = Directory.Exists(folder) ? Directory.GetFiles(folder, "*.log") : [];
        var logs = present.Select(path => Path.GetFileName(path)).Where(name => LogFile().IsMatch(name));
        return [LockName, .. Journals, .. logs.Union([LogName])];
    }

    // Beside the other tables as Parquet, runs.parquet belongs to an export, which stays.
    private static string[] OwnParquet(string folder)
    {
        var hasExport = File.Exists(Path.Combine(folder, Path.ChangeExtension(FitTables.Fragility.FileName, "parquet")));
        return IsAt(folder) && !hasExport ? [Path.Combine(folder, ResponseTables.RunsAsParquet.FileName)] : [];
    }

    private static bool Recognises(string path)
    {
        var folder = Path.GetDirectoryName(path)!;
        return Path.GetFileName(path) switch
        {
            Summary.FileName => ResultFolder.IsSummary(path),
            Report.FileName => ResultFolder.IsReport(path),
            Receipt.FileName => IsAt(folder) || ExistingFile.Head(path).Contains("{\"files\":"),
            var name when Journals.Contains(name) => IsAt(folder) || ExistingFile.Head(path).Contains('\0'),
            var name when LogFile().IsMatch(name) => LogLine().IsMatch(ExistingFile.Head(path)),
            var name when name == ResponseTables.RunsAsParquet.FileName => ResultFolder.IsParquet(path),

            // 'fit' and 'pushover' write tables too, and nothing else of a campaign's.
            _ => ResultFolder.IsTable(path) && (IsAt(folder) || ResultFolder.IsReport(Path.Combine(folder, Report.FileName))),
        };
    }

    // A log that grows large goes on under a number. The logger appends to the last such file, and deletes the oldest.
    [GeneratedRegex(@"^fragility(_\d{3,})?\.log$")]
    private static partial Regex LogFile();

    [GeneratedRegex(@"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}\S* [A-Z]{3} ")]
    private static partial Regex LogLine();
}
