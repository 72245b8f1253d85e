using FragilityCluster.Storage;
using FragilityCluster.Tests.Support;
using FragilityCluster.Workflow.Store;
using Xunit.Abstractions;

namespace FragilityCluster.Tests.Cluster.Processes;

[Trait("Speed", "Slow")]
public sealed class NetworkSetupTests(ITestOutputHelper output)
{
    [FactNeeding(Need.Postgres | Need.PgBouncer)]
    public async Task Nodes_work_through_PgBouncer_and_outwait_a_crash_of_the_server_behind_it()
    {
        using var cluster = new TestCluster(output);
        using var pooler = new PgBouncer(cluster.Postgres);
        cluster.Study.Files.Write("db", pooler.Url);
        await cluster.StartAsync("coordinator", "worker");
        await cluster.SubmitSlowlyAsync();

        cluster.Postgres.Stop();
        await Eventually.TrueAsync(() => cluster.Nodes.TrueForAll(node => node.Log.Contains("Work waits until it is back")));
        cluster.Postgres.Start();

        await cluster.AssertSameAsEmbeddedAsync();
        using var store = new SqlStore(Databases.At(pooler.Url));
        var limit = "SELECT setting::BIGINT FROM pg_settings WHERE name = 'idle_in_transaction_session_timeout'";
        Assert.Equal(10_000, store.Database.Use(connection => connection.Number(limit)));
    }

    [FactNeeding(Need.Postgres | Need.PgBouncer)]
    public async Task Statements_stay_prepared_on_the_server_unless_a_pooler_stands_before_it()
    {
        using var server = new PostgresServer();
        using var pooler = new PgBouncer(server);
        await pooler.ListeningAsync();

        Assert.Equal(1, PreparedAfterTwoUses(server.Url()));
        Assert.Equal(0, PreparedAfterTwoUses(pooler.Url));

        static long PreparedAfterTwoUses(string url)
        {
            var database = Databases.At(url);
            Assert.All([1L, 2L], number => Assert.Equal(number, database.Use(connection => connection.Number("SELECT @p0", number))));
            var prepared = database.Use(connection => connection.Number("SELECT COUNT(*) FROM pg_prepared_statements"));
            database.Release();
            return prepared;
        }
    }

    [FactNeeding(Need.Postgres | Need.PgBouncer)]
    public async Task A_PgBouncer_that_lacks_the_settings_is_refused_with_the_cure()
    {
        using var server = new PostgresServer();
        using var pooler = new PgBouncer(server, followsManual: false);
        await pooler.ListeningAsync();

        var refusal = Assert.Throws<StoreException>(() => new SqlStore(Databases.At(pooler.Url)));

        Assert.Contains("ignore_startup_parameters", refusal.Message);
        Assert.False(refusal.IsPassing);
    }

    // As in a pod of an IPv6-only cluster, whose probes come to its own address.
    [FactNeeding(Need.Namespaces)]
    public async Task Nodes_with_IPv6_addresses_form_a_cluster_and_answer_probes_there()
    {
        using var files = new Scratch();
        using var network = new Network(hosts: 1);
        var inside = network.In(0);
        Programs.Run([.. inside, "ip", "address", "add", "fd00:f::1/128", "dev", "lo", "nodad"]);
        files.Write("token", Guid.NewGuid().ToString("N"));

        using var coordinator = Start("coordinator", 2552, 8080);
        using var worker = Start("worker", 2553, 8081);

        await Eventually.TrueAsync(async () => await IsReadyAsync("[fd00:f::1]:8080") && await IsReadyAsync("[fd00:f::1]:8081"));
        Assert.True(await IsReadyAsync("127.0.0.1:8080"));

        ToolProcess Start(string role, int port, int httpPort) => new(
            files.Root,
            [
                "node", "--roles", role, "--host", "fd00:f::1", "--port", $"{port}", "--http-host", "0.0.0.0", "--http-port", $"{httpPort}",
                "--db", "store.db", "--threads", "1", "--token-file", "token", "--trusted-network",
            ],
            null,
            inside);

        async Task<bool> IsReadyAsync(string server)
        {
            using var probe = new ToolProcess(files.Root, ["health", "--server", $"http://{server}", "--timeout", "5"], null, inside);
            return (await probe.EndAsync()).Code == 0;
        }
    }
}
