using System.Data.Common;
using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Workflow.Store;

namespace FragilityCluster.Storage.Plans;

/// <summary>Some tasks of a case, and how many rows of <c>case_tasks</c> the case has.</summary>
internal readonly record struct ListedCase(CaseId Case, List<PlannedTask> Tasks, int Pages);

/// <summary>Reads one campaign's units and its lists of tasks.</summary>
internal sealed class PlanTables(Connection connection, string campaign)
{
    public const string IsOfCase = "campaign = @p0 AND analysis = @p1 AND structure = @p2 AND site = @p3 AND from_state = @p4";

    private const string CaseOrder = "analysis, structure, site, from_state, fits, page";
    private const int PagesAQuery = 128;

    private static readonly CaseId BeforeAll = new(-1, 0, 0, 0);

    public static IEnumerable<string> Campaigns(Connection connection) =>
        connection.List("SELECT id FROM campaigns ORDER BY id", row => row.GetString(0));

    public List<int> UnfinishedUnits() =>
        connection.List("SELECT unit FROM units WHERE campaign = @p0 AND done = 0 ORDER BY unit", row => row.GetInt32(0), campaign);

    public bool IsDone(int unit) =>
        connection.Number("SELECT COUNT(*) FROM units WHERE campaign = @p0 AND unit = @p1 AND done <> 0", campaign, unit) > 0;

    public List<PlannedTask> OfUnit(int unit)
    {
        var pages = connection.List("SELECT tasks FROM unit_tasks WHERE campaign = @p0 AND unit = @p1", Tasks, campaign, unit);
        return [.. pages.SelectMany(page => page)];
    }

    /// <summary>A case's tasks, in the order of the output.</summary>
    public List<PlannedTask> OfCase(CaseId subject) =>
        Sorted(connection.List($"SELECT tasks FROM case_tasks WHERE {IsOfCase}", Tasks, ValuesOf(subject)).SelectMany(page => page));

    /// <summary>The values of <see cref="IsOfCase"/>.</summary>
    public object[] ValuesOf(CaseId subject) => [campaign, subject.Analysis, subject.Structure, subject.Site, subject.FromState];

    /// <summary>Every case's tasks, in the order of the output. The connection is free between cases.</summary>
    public IEnumerable<List<PlannedTask>> Cases() => Cases(BeforeAll, int.MaxValue);

    /// <summary>The same for so many pages, from a case on.</summary>
    public IEnumerable<List<PlannedTask>> Cases(CaseId first, int pages) =>
        ByCase(Pages("tasks", first, pages)).Select(ofCase => ofCase.Tasks);

    /// <summary>Every case with the tasks that follow its responses. The lists of responses are not read.</summary>
    public IEnumerable<ListedCase> Fits() => ByCase(Pages("CASE WHEN fits = 1 THEN tasks END", BeforeAll, int.MaxValue));

    /// <summary>Every task, in no particular order.</summary>
    public IEnumerable<PlannedTask> All() => Pages("tasks", BeforeAll, int.MaxValue).SelectMany(page => page.Tasks);

    /// <summary>Whether all the lists of tasks match their checksums.</summary>
    public bool IsSound() => Array.TrueForAll(["unit_tasks", "case_tasks"], table => connection
        .Stream($"SELECT tasks FROM {table} WHERE campaign = @p0", row => row.GetFieldValue<byte[]>(0), campaign)
        .All(TaskList.IsSound));

    public List<PlannedTask> Decode(byte[] tasks) => TaskList.Decode(tasks) ?? throw new StoreException(
        $"{connection.Database.Name}: the plan of campaign {campaign} does not match its checksum. "
        + "Run or submit the campaign again: its results are kept.");

    public void Delete() => Array.ForEach(
        ["units", "unit_tasks", "case_tasks"], table => connection.Execute($"DELETE FROM {table} WHERE campaign = @p0", campaign));

    private static List<PlannedTask> Sorted(IEnumerable<PlannedTask> ofCase)
    {
        List<PlannedTask> tasks = [.. ofCase];
        tasks.Sort((a, b) => a.Kind != b.Kind ? a.Kind - b.Kind
            : a.Part != b.Part ? a.Part - b.Part
            : a.Realization != b.Realization ? a.Realization - b.Realization
            : a.Record - b.Record);
        return tasks;
    }

    private static IEnumerable<ListedCase> ByCase(IEnumerable<ListedCase> pages)
    {
        List<ListedCase> ofCase = [];
        foreach (var page in pages)
        {
            if (ofCase is [var first, ..] && first.Case != page.Case)
            {
                yield return Joined();
                ofCase.Clear();
            }

            ofCase.Add(page);
        }

        if (ofCase.Count > 0)
        {
            yield return Joined();
        }

        ListedCase Joined() => new(ofCase[0].Case, Sorted(ofCase.SelectMany(page => page.Tasks)), ofCase.Count);
    }

    // The end is a count, because PostgreSQL ends a scan only by the first column of a comparison such as (a, b) <= (1, 2).
    private IEnumerable<ListedCase> Pages(string tasksColumn, CaseId first, int count)
    {
        var sql = $"SELECT {tasksColumn}, {CaseOrder} FROM case_tasks "
            + $"WHERE campaign = @p0 AND ({CaseOrder}) > (@p1, @p2, @p3, @p4, @p5, @p6) ORDER BY {CaseOrder} LIMIT @p7";
        var after = new StoredPage(first, Fits: -1, Number: 0, Tasks: null);
        for (var left = count; left > 0;)
        {
            var pages = connection.List(sql, Page, [.. ValuesOf(after.Case), after.Fits, after.Number, Math.Min(left, PagesAQuery)]);
            left = pages.Count < PagesAQuery ? 0 : left - PagesAQuery;
            foreach (var page in pages)
            {
                after = page;
                yield return new(page.Case, page.Tasks is null ? [] : Decode(page.Tasks), Pages: 1);
            }
        }

        static StoredPage Page(DbDataReader row) => new(
            new(row.GetInt32(1), row.GetInt32(2), row.GetInt32(3), row.GetInt32(4)),
            row.GetInt32(5),
            row.GetInt64(6),
            row.IsDBNull(0) ? null : row.GetFieldValue<byte[]>(0));
    }

    private List<PlannedTask> Tasks(DbDataReader row) => Decode(row.GetFieldValue<byte[]>(0));

    private readonly record struct StoredPage(CaseId Case, int Fits, long Number, byte[]? Tasks);
}
