using System.Diagnostics;
using FragilityCluster.Campaigns;
using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Campaigns.Records;
using FragilityCluster.GroundMotion;
using FragilityCluster.Storage;
using FragilityCluster.Workflow.Planning;
using FragilityCluster.Workflow.Store;

namespace FragilityCluster.Benchmarks.Clusters;

/// <summary>What units, external runs and idle nodes cost PostgreSQL. It makes the store's calls, with no engine between.</summary>
internal sealed class StoreSizing(LocalCluster cluster, ServerClock server)
{
    private const int Structures = 256, Records = 200, Runs = 3000, Nodes = 100, Workers = 12;

    // An IDA curve of 40 runs at 16 bytes each, and a record of 6,000 samples.
    private readonly byte[] _curve = Noise(640), _record = Noise(48_000);

    private string RecordHash => field ??= ContentHash.Of(_record);

    private SqlStore Store => cluster.Store;

    public void Measure()
    {
        Console.WriteLine("PostgreSQL, in ms of its CPU");
        var id = "";
        var planning = Cost(() => id = Submit("alone"));
        var (units, client) = Cost(() => RunUnits(id, Enumerable.Range(0, Records)));
        var reading = Cost(() => ReadBack(id));
        var unit = (planning.Server + units + reading.Server) / Records;
        Console.WriteLine($"  a unit of {Structures} IDA curves: {1e3 * unit:F2} ({1e3 * planning.Server / Records:F2} to plan it, "
            + $"{1e3 * units / Records:F2} to run it, {1e3 * reading.Server / Records:F2} to survey, fit and export it)");

        var run = Cost(() => Enumerable.Range(0, Runs).Select(number => ContentHash.Key($"run {number}")).ToList().ForEach(key =>
        {
            Store.Runs.Claim(key, key, isAsked: true);
            Store.Runs.Put(id, key, _curve[..200]);
        })).Server / Runs;
        var node = IdleSecond();
        Console.WriteLine($"  an external run: {1e3 * run:F2}\n  a second of a node among {Nodes}: {1e3 * node:F2}");
        Console.WriteLine($"  So each of its cores serves {0.5 / unit:N0} threads on units of 0.5 s, "
            + $"{60 / run:N0} on external runs of 60 s, or {1 / node:N0} idle nodes.");

        id = Submit("together");
        var clock = Stopwatch.StartNew();
        Task.WaitAll(Enumerable.Range(0, Workers).Select(worker => Task.Factory.StartNew(
            () => RunUnits(id, Enumerable.Range(0, Records).Where(one => one % Workers == worker)),
            TaskCreationOptions.LongRunning)));
        var cores = Environment.ProcessorCount;
        Console.WriteLine($"  {Workers} workers that compute nothing run {Records / clock.Elapsed.TotalSeconds:N0} units a second. "
            + $"With its CPU and theirs on {cores} cores, the model gives {cores * Records / (units + client):N0}.");
    }

    private static byte[] Noise(int length)
    {
        var bytes = new byte[length];
        new Random(1).NextBytes(bytes);
        return bytes;
    }

    private (double Server, double Client) Cost(Action work)
    {
        var (before, own) = (server.Seconds, Environment.CpuUsage.TotalTime);
        work();
        return (server.Seconds - before, (Environment.CpuUsage.TotalTime - own).TotalSeconds);
    }

    private string Submit(string name) => Store.Campaigns.Add(
        Planner.Plan(new(new(name, 1, [], [], [], []), new Dictionary<string, Accelerogram>(), [])
        {
            ModelFiles = new Dictionary<string, byte[]> { [RecordHash] = _record },
        }) with
        {
            Manifest =
                from structure in Enumerable.Range(0, Structures)
                from record in Enumerable.Range(0, Records)
                select new PlannedTask(record, ContentHash.Key($"{name} {structure} {record}"), 0, structure, record)
                {
                    Series = ContentHash.Key($"{name} {structure}"),
                    RecordKey = $"{record}",
                },
        }).Id;

    private void RunUnit(SqlResultStore worker, string id, int number)
    {
        var unit = worker.Open(id, number)!;
        Store.Blobs.Get(RecordHash);
        worker.PutAsync(unit, [.. unit.Tasks.Select(task => (task.Key, new TaskResult(_curve, Runs: 40)))], default).Wait();
    }

    // Each worker has a writer of its own, so no write holds two units.
    private void RunUnits(string id, IEnumerable<int> units)
    {
        using var worker = new SqlResultStore(Store.Database);
        units.ToList().ForEach(unit => RunUnit(worker, id, unit));
    }

    // A campaign of one IDA is surveyed at its start and after each of its two stages.
    private void ReadBack(string id)
    {
        using var snapshot = Store.Results.Snapshot(id);
        var fits = Store.Results.Cases(id);
        var rows = Enumerable.Range(0, 4).Sum(_ => Store.Results.UnfinishedUnits(id).Count)
            + Enumerable.Range(0, 2).Sum(_ => snapshot.Outline(_ => false).Count())
            + Enumerable.Range(0, Structures).Sum(structure => fits.Read(new(0, structure, -1), TaskKind.Response).Count)
            + snapshot.Read().Count();
        if (rows != 4 * Structures * Records)
        {
            throw new InvalidOperationException("Some results were not stored.");
        }
    }

    // Each second a node renews its entry and reads the others', and twice looks for campaigns.
    private double IdleSecond()
    {
        const int Seconds = 10;
        List<string> nodes = [.. Enumerable.Range(0, Nodes).Select(number => $"node-{number}")];
        MemberEntry Entry(string node) => new(node, node, 1, Versions.Stamp, "");
        Store.Members.TryFound(Entry(nodes[0]));
        nodes.ForEach(node => Store.Members.TryEnter(Entry(node), nodes));
        return Cost(() => Enumerable.Range(0, Seconds).SelectMany(_ => nodes).ToList().ForEach(node =>
        {
            Store.Members.TryRenew(node, nodes);
            Store.Members.Live();
            Store.Campaigns.Running();
            Store.Campaigns.Running();
        })).Server / (Seconds * Nodes);
    }
}
