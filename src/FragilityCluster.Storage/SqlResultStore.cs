using FragilityCluster.Campaigns;
using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Storage.Packing;
using FragilityCluster.Storage.Plans;
using FragilityCluster.Workflow.Store;

namespace FragilityCluster.Storage;

internal sealed class SqlResultStore(Database database) : IResultStore, IDisposable
{
    private readonly ResultWriter _writer = new(units => Write(database, units));

    public IReadOnlyList<int> UnfinishedUnits(string campaign) =>
        database.Use(connection => new PlanTables(connection.Patiently(), campaign).UnfinishedUnits());

    public IReadOnlyList<UnitOutline> Units(string campaign, int firstUnit) => database.Use(connection => connection.Patiently().List(
        "SELECT tasks, kind, analysis, structure, part FROM units WHERE campaign = @p0 AND unit >= @p1 ORDER BY unit",
        row => new UnitOutline(row.GetInt32(0), (TaskKind)row.GetInt32(1), row.GetInt32(2), row.GetInt32(3), row.GetInt32(4)),
        campaign,
        firstUnit));

    public OpenUnit? Open(string campaign, int unit) => database.Use(connection =>
    {
        // A worker that slept through an upgrade must not store its own numbers under the new version's keys.
        var pages = connection.List(
            "SELECT u.token, t.tasks FROM units u JOIN unit_tasks t USING (campaign, unit) "
                + "WHERE campaign = @p0 AND unit = @p1 AND u.done = 0 AND @p2 = (SELECT stamp FROM campaigns WHERE id = @p0)",
            row => (Token: row.GetInt64(0), Tasks: row.GetFieldValue<byte[]>(1)),
            [campaign, unit, Versions.Stamp]);
        if (pages is not [var first, ..])
        {
            return null;
        }

        var plan = new PlanTables(connection, campaign);
        var tasks = pages.SelectMany(page => plan.Decode(page.Tasks)).ToList();
        var filled = new PackTable(connection).Filled(PlaceSet.Of(tasks).Packs);
        var missing = tasks.Where(task => !filled.Contains(task.Place)).DistinctBy(task => task.Key);
        return new OpenUnit(campaign, unit, first.Token, [.. missing]);
    });

    public Task PutAsync(OpenUnit unit, IReadOnlyList<(string Key, TaskResult Result)> results, CancellationToken cancellation)
    {
        var places = unit.Tasks.ToDictionary(task => task.Key, task => task.Place);
        var packs = results.GroupBy(task => places[task.Key].Pack, task => PackEntry.Of(places[task.Key].Slot, task.Key, task.Result))
            .SelectMany(entries => Pack.InRows(entries.Key, entries, database.BytesInARow));
        var runs = results.Sum(task => (long)task.Result.Runs);
        return _writer.Add(new(unit, [.. packs], runs, IsDone: results.Count == places.Count), cancellation);
    }

    public ICaseReader Cases(string campaign) => new CaseReader(database, campaign);

    public void RemoveDamaged(string campaign)
    {
        var reader = new ResultReader(campaign, ResultReader.BytesForACampaign);
        database.Use(connection =>
        {
            using var snapshot = database.BeginSnapshot(connection.Patiently());
            foreach (var tasks in new PlanTables(connection, campaign).Cases())
            {
                reader.Read(connection, tasks);
            }

            return true;
        });
        Mending.Remove(database, campaign, reader.Damaged);
    }

    public IResultSnapshot Snapshot(string campaign) => database.Guard(() =>
    {
        var connection = database.Connect().Patiently();
        try
        {
            return new ResultSnapshot(this, connection, database.BeginSnapshot(connection), campaign);
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    });

    public void Dispose() => _writer.Dispose();

    private static void Write(Database database, IReadOnlyList<ComputedUnit> units)
    {
        database.Use(connection =>
        {
            using var transaction = connection.Inner.BeginTransaction();
            new PackTable(connection).Insert(units.SelectMany(unit => unit.Packs));
            var done = units.Where(unit => unit.IsDone).Select(unit => unit.Unit);
            foreach (var ofCampaign in done.GroupBy(unit => unit.Campaign).OrderBy(group => group.Key, StringComparer.Ordinal))
            {
                // Without the range, a plan that was made for a small campaign would go through every unit of a large one.
                int[] numbers = [.. ofCampaign.Select(unit => unit.Number)];
                connection.Execute(
                    "UPDATE units SET done = 1 WHERE campaign = @p0 AND unit BETWEEN @p1 AND @p2 "
                        + $"AND {database.IsAmong("unit", "@p3")} AND {database.IsAmong("token", "@p4")}",
                    ofCampaign.Key,
                    numbers.Min(),
                    numbers.Max(),
                    database.ListOf(numbers),
                    database.ListOf([.. ofCampaign.Select(unit => unit.Token)]));
            }

            transaction.Commit();
            return true;
        });
        StoreMetrics.CountRuns(units.Sum(unit => unit.Runs));
    }

    private sealed class CaseReader(Database database, string campaign) : ICaseReader
    {
        private ResultReader _reader = new(campaign, ResultReader.BytesForAUnit);

        public IReadOnlyList<ManifestRow> Read(CaseId subject, TaskKind kind)
        {
            var rows = database.Use(connection =>
                _reader.Read(connection, new PlanTables(connection, campaign).OfCase(subject).FindAll(task => task.Kind == kind)));
            if (_reader.Damaged is [_, ..] suspects)
            {
                Mending.Remove(database, campaign, suspects);
                _reader = new(campaign, ResultReader.BytesForAUnit);
            }

            return rows;
        }
    }
}
