using Akka.Actor;
using Akka.Hosting;
using FragilityCluster.Cluster.Coordination;
using FragilityCluster.Cluster.Hosting.Kubernetes;
using FragilityCluster.Cluster.Operations;
using FragilityCluster.Cluster.Protocol;
using FragilityCluster.Cluster.Work;
using FragilityCluster.Storage;
using FragilityCluster.Workflow.Running;
using FragilityCluster.Workflow.Store;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace FragilityCluster.Cluster.Hosting;

/// <summary>A node is set up so that it cannot be a member. The message is written for users.</summary>
internal sealed class CannotJoinException(string message) : Exception(message);

/// <summary>What a node works with. These outlast it.</summary>
/// <param name="Store">The store, whose database also keeps the journal.</param>
/// <param name="Runner">Computes units.</param>
/// <param name="Isolated">Computes those that may kill their process.</param>
/// <param name="Logs">Receives our logs and Akka's.</param>
internal sealed record NodeServices(SqlStore Store, IUnitRunner Runner, IUnitRunner Isolated, ILoggerFactory Logs)
{
    /// <summary>Null if no operator can reach the node.</summary>
    public Inspection? Inspection { get; init; }
}

/// <summary>One life of a cluster member: an actor system with its compute threads. Disposing of it leaves gracefully.</summary>
internal sealed class Node : IAsyncDisposable
{
    // Akka ends the system of a downed member within about a second, unless the user's settings say that it must not.
    private static readonly TimeSpan DowningAwaited = TimeSpan.FromSeconds(30);

    private readonly IHost _host;
    private readonly ComputePool _pool;
    private readonly Membership _membership;
    private readonly IActorRef _coordinators;

    private Node(IHost host, ComputePool pool, Membership membership)
    {
        (_host, _pool, _membership) = (host, pool, membership);
        _coordinators = host.Services.GetRequiredService<ActorRegistry>().Get<Coordinator>();
        Ended = Blocking.Run(membership.Keep);
    }

    /// <summary>Completes when the node is no longer a member.</summary>
    public Task<Departure> Ended { get; }

    public ActorSystem System => _host.Services.GetRequiredService<ActorSystem>();

    public bool IsReady => _membership.IsConfirmed;

    public IClusterView View => _membership;

    /// <inheritdoc cref="Membership.StoreFailure"/>
    public StoreException? StoreFailure => _membership.StoreFailure;

    /// <summary>Starts listening and looking for the cluster. It does not wait to have joined.</summary>
    public static async Task<Node> StartAsync(NodeSettings settings, NodeServices services)
    {
        var store = services.Store;
        var bootstrap = settings.Pods is null ? null : new Bootstrap(settings.Pods);
        var membership = new Membership(settings, store.Members, bootstrap, services.Logs.CreateLogger<Membership>());
        var pool = new ComputePool(settings.Threads, services.Runner, services.Isolated);
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddSingleton(services.Logs).AddSingleton<IHostLifetime, DeafToSignals>();
        builder.Services.AddAkka(NodeSettings.SystemName, akka =>
        {
            akka.AddHocon(settings.Hocon(store.Database), HoconAddMode.Prepend)
                .ConfigureLoggers(loggers => loggers.AddLoggerFactory(services.Logs).ClearLoggers().AddLogger<AkkaLog>())
                .WithCustomSerializer("fragility", ProtocolSerializer.Types, system => new ProtocolSerializer(system))
                .WithActors((system, _) => membership.Attach(system))
                .AddCoordinators(store, membership);
            if (settings.Tls is { } tls)
            {
                akka.AddSetup(tls.Mutual());
            }

            if (bootstrap is not null)
            {
                akka.AddSetup(bootstrap).AddStartup((system, _) => bootstrap.StartAsync(system));
            }

            if (settings.Threads > 0)
            {
                akka.AddWorker(settings.Threads, settings.Engines, pool, store, membership);
            }

            services.Inspection?.AddTo(akka, pool);
        });

        var host = builder.Build();
        try
        {
            // If the host were the first to ask for the system, it would print a failure's stack trace to standard output.
            host.Services.GetRequiredService<ActorSystem>();
            await host.StartAsync().ConfigureAwait(false);
            return new(host, pool, membership);
        }
        catch (Exception failure)
        {
            pool.Dispose();
            host.Dispose();

            // Akka has no exception of its own for a wrong setting.
            throw new CannotJoinException(
                $"The node cannot start ({failure.GetBaseException().Message.TrimEnd('.')}). Check its address, and any --config file.");
        }
    }

    /// <summary>Gives a campaign's coordinator an order. Null if it does not answer in time, as during a failover.</summary>
    public async Task<Report?> TryAskAsync(Order order, TimeSpan patience, CancellationToken cancellation)
    {
        try
        {
            return await _coordinators.Ask<Report>(order, patience, cancellation).ConfigureAwait(false);
        }
        catch (AskTimeoutException)
        {
            return null;
        }
    }

    public async ValueTask DisposeAsync()
    {
        var system = _host.Services.GetRequiredService<ActorSystem>();
        if (Ended is { IsCompletedSuccessfully: true, Result: Departure.Dropped }
            && Akka.Cluster.Cluster.Get(system) is { IsTerminated: false } cluster)
        {
            // Evicted from the store while Akka still counts it a member. The others may be out of reach, so it does not ask to leave.
            cluster.Down(cluster.SelfAddress);

            // A shutdown that overtook the downing would wait ten seconds to hand over shards.
            await system.WhenTerminated.WaitAsync(DowningAwaited).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await CoordinatedShutdown.Get(system).Run(CoordinatedShutdown.ClusterLeavingReason.Instance).ConfigureAwait(false);
        await Ended.ConfigureAwait(false);
        _pool.Dispose();
        _host.Dispose();
        if (system.WhenTerminated.IsCompleted)
        {
            ThreadCaches.Release((ExtendedActorSystem)system);
        }
    }
}
