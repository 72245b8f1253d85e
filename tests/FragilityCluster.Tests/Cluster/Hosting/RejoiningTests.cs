using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using Akka.Actor;
using FragilityCluster.Cluster.Hosting;
using FragilityCluster.Cluster.Telemetry;
using FragilityCluster.Storage;
using FragilityCluster.Storage.Sqlite;
using FragilityCluster.Tests.Support;
using FragilityCluster.Workflow.Running;
using Microsoft.Extensions.Logging.Abstractions;

namespace FragilityCluster.Tests.Cluster.Hosting;

/// <summary>A node that was dropped starts again in the same process, any number of times.</summary>
public sealed class RejoiningTests : IDisposable
{
    private readonly Scratch _files = new();
    private readonly TaskCompletionSource _testEnded = new();
    private readonly SqlStore _store;
    private readonly NodeServices _services;

    public RejoiningTests()
    {
        _store = new(new SqliteDatabase(_files["store.db"]));
        var runner = new UnitRunner(_store);
        _services = new(_store, runner, runner, NullLoggerFactory.Instance);
    }

    // The node tries again every second. Akka's host would log a stack trace each time, and print it to standard output too.
    [Fact]
    public async Task A_start_that_finds_its_port_taken_is_not_reported_by_the_host()
    {
        using var squatter = new TcpListener(IPAddress.Loopback, Ports.Next());
        squatter.Start();
        using var log = new StringWriter();
        var services = _services with { Logs = new NodeLog(log, LogFormat.Text, LogSeverity.Info).Loggers };
        var settings = new NodeSettings { Threads = 1, Port = ((IPEndPoint)squatter.LocalEndpoint).Port };

        var failure = await Assert.ThrowsAsync<CannotJoinException>(() => Node.StartAsync(settings, services));

        Assert.Contains($"{settings.Port}", failure.Message);
        Assert.DoesNotContain("AkkaHostedService", log.ToString());
    }

    [Fact]
    public async Task An_evicted_node_ends_as_a_downed_one_and_its_actor_system_is_collected()
    {
        await using var founder = await Node.StartAsync(new() { Threads = 1, IsEmbedded = true }, _services);
        await Eventually.TrueAsync(() => founder.IsReady);

        var system = await Task.Run(JoinAndBeEvictedAsync);

        await Eventually.TrueAsync(async () =>
        {
            await Task.Delay(TimeSpan.FromSeconds(2));
            GC.Collect();
            return !system.IsAlive;
        });
    }

    public void Dispose()
    {
        _testEnded.SetResult();
        _store.Dispose();
        _files.Dispose();
    }

    private async Task<WeakReference> JoinAndBeEvictedAsync()
    {
        var node = await Node.StartAsync(new() { Threads = 1, IsEmbedded = true }, _services);
        var (system, shutdown) = (new WeakReference(node.System), CoordinatedShutdown.Get(node.System));
        await using (node)
        {
            await Eventually.TrueAsync(() => node.IsReady);
            await UseOnALastingThreadAsync(system);
            _store.Members.Leave(node.View.Node);
            Assert.Equal(Departure.Dropped, await node.Ended.WaitAsync(Eventually.Patience));
        }

        Assert.IsType<CoordinatedShutdown.ClusterDowningReason>(shutdown.ShutdownReason);
        return system;
    }

    // It stands for a thread of the pool in a busy node, which has read a message. In a quiet process such threads end by themselves.
    private Task UseOnALastingThreadAsync(WeakReference system)
    {
        var used = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var thread = new Thread(() =>
        {
            Resolve(system);
            used.SetResult();
            _testEnded.Task.Wait();
        });
        thread.Start();
        return used.Task;

        [MethodImpl(MethodImplOptions.NoInlining)]
        static void Resolve(WeakReference system) =>
            ((ExtendedActorSystem)system.Target).Provider.ResolveActorRef($"akka://{NodeSettings.SystemName}/user");
    }
}
