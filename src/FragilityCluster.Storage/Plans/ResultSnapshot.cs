using System.Data.Common;
using FragilityCluster.Storage.Packing;
using FragilityCluster.Workflow.Store;

namespace FragilityCluster.Storage.Plans;

/// <summary>One campaign's results, in a transaction that sees no later write.</summary>
internal sealed class ResultSnapshot(IResultStore results, Connection connection, DbTransaction transaction, string campaign)
    : IResultSnapshot
{
    private const int CasesAtOnce = 100;

    private readonly PlanTables _plan = new(connection, campaign);

    private Database Database => connection.Database;

    public long Runs() => Database.Guard(() => new PackTable(connection).Runs(PlaceSet.Of(Responses())) + ExternalRuns(ofOthers: false));

    public long ExternalRunsOfOthers() => Database.Guard(() => ExternalRuns(ofOthers: true));

    public IEnumerable<ManifestRow> Read() => Stream(reader => _plan.Cases().Select(tasks => reader.Read(connection, tasks)));

    public IEnumerable<ManifestRow> Outline(Predicate<List<ManifestRow>> fitsSuffice)
    {
        var unfinished = Database.Guard(_plan.UnfinishedUnits).ToHashSet();
        return Stream(reader => _plan.Fits().Chunk(CasesAtOnce).SelectMany(cases =>
        {
            var fits = cases.Select(ofCase => Outlined(reader, ofCase.Tasks, unfinished)).ToList();
            return unfinished.Count == 0 && fits.TrueForAll(fitsSuffice)
                ? fits
                : _plan.Cases(cases[0].Case, cases.Sum(ofCase => ofCase.Pages)).Select(tasks => Outlined(reader, tasks, unfinished));
        }));
    }

    public void Dispose()
    {
        using (connection)
        {
            transaction.Dispose();
        }
    }

    private IEnumerable<PlannedTask> Responses() => _plan.All().Where(task => task.Kind == TaskKind.Response);

    private long ExternalRuns(bool ofOthers) =>
        SqlRunStore.CountAsked(connection, campaign, Responses().Select(task => task.Key), ofOthers);

    private List<ManifestRow> Outlined(ResultReader reader, List<PlannedTask> tasks, HashSet<int> unfinished)
    {
        var fits = reader.Read(connection, tasks.FindAll(IsFit)).ToDictionary(row => row.Task.Kind, row => row.Result);
        var doubtful = tasks.Where(task => !IsFit(task) && unfinished.Contains(task.Unit));
        var filled = new PackTable(connection).Filled(PlaceSet.Of(doubtful).Packs);
        return tasks.ConvertAll(task => new ManifestRow(task, IsFit(task) ? fits[task.Kind] : IsStored(task) ? [] : null));

        bool IsStored(PlannedTask task) => !unfinished.Contains(task.Unit) || filled.Contains(task.Place);

        static bool IsFit(PlannedTask task) => task.Kind is TaskKind.Fit or TaskKind.Merge;
    }

    private IEnumerable<ManifestRow> Stream(Func<ResultReader, IEnumerable<List<ManifestRow>>> read)
    {
        var reader = new ResultReader(campaign, ResultReader.BytesForACampaign);
        using var cases = read(reader).GetEnumerator();
        while (Database.Guard(cases.MoveNext))
        {
            if (reader.Damaged.Count > 0)
            {
                // Whoever reads must start again, so all that are damaged are removed at once.
                results.RemoveDamaged(campaign);
                throw new DamagedResultException(Database.Name);
            }

            foreach (var row in cases.Current)
            {
                yield return row;
            }
        }
    }
}
