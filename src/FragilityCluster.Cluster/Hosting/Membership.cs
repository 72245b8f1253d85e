using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;
using FragilityCluster.Campaigns;
using FragilityCluster.Cluster.Hosting.Kubernetes;
using FragilityCluster.Workflow.Store;
using Microsoft.Extensions.Logging;
using AkkaCluster = Akka.Cluster.Cluster;

namespace FragilityCluster.Cluster.Hosting;

/// <summary>Why a node's life in a cluster ended.</summary>
internal enum Departure
{
    /// <summary>It was asked to leave.</summary>
    Left,

    /// <summary>It was cut off or silent, and the rest went on without it. It may join again.</summary>
    Dropped,

    /// <summary>The cluster that it joined keeps another database.</summary>
    WrongStore,

    /// <summary>It never joined, because TLS with the cluster failed.</summary>
    Refused,
}

/// <summary>
/// Joins the cluster that uses the store, or founds one if there is none, and keeps the node's entry in the store alive.
/// Akka's own rule would let a first seed node that is cut off found a second cluster on the same database.
/// </summary>
internal sealed partial class Membership(NodeSettings settings, IMemberStore members, Bootstrap? bootstrap, ILogger log) : IClusterView
{
    public static readonly TimeSpan RenewalInterval = TimeSpan.FromSeconds(1);

    // The exit code of Akka's reason for that, whose type is not public.
    private const int TlsHandshakeFailed = 79;

    private static readonly TimeSpan SeekInterval = TimeSpan.FromMilliseconds(200);

    // Counted from before a renewal is sent, and short of the term, so that this node stops before another can found a cluster.
    private static readonly TimeSpan Tenure = IMemberStore.Term * 0.8;

    private static readonly TimeSpan SeedsAwaited = TimeSpan.FromSeconds(2.5);

    private readonly Downing _downing = new(members, TimeProvider.System, log);
    private AkkaCluster? _cluster;
    private Address[] _contacts = [];
    private long _renewedAt;
    private bool _hasEntry, _hasLostPatience;

    public string Node => NameOf(Cluster.SelfUniqueAddress);

    // A minority stops seconds before the resolver lets the other side replace it, so Akka need add no margin of its own.
    public bool HoldsStore => IsConfirmed && Cluster.State.ReachesMajority();

    /// <summary>Whether it is a member, and has lately renewed its entry.</summary>
    public bool IsConfirmed => Volatile.Read(ref _renewedAt) is not 0 and var renewed && Stopwatch.GetElapsedTime(renewed) < Tenure
        && Cluster is { IsTerminated: false, SelfMember.Status: not (MemberStatus.Down or MemberStatus.Removed) };

    /// <summary>Why the last call to the store failed, if it did.</summary>
    public StoreException? StoreFailure { get; private set; }

    private AkkaCluster Cluster => _cluster ?? throw new InvalidOperationException("The actor system has not started.");

    private MemberEntry Entry =>
        new(Node, Cluster.SelfAddress.ToString(), settings.Threads, Versions.Stamp, string.Join('\n', settings.Engines));

    public static string NameOf(UniqueAddress node) => $"{node.Address.Host}:{node.Address.Port}#{node.Uid}";

    public void Attach(ActorSystem system)
    {
        _cluster = AkkaCluster.Get(system);
        _downing.Watch(system);
    }

    public bool IsReachable(string node)
    {
        var state = Cluster.State;
        return state.Members.Any(member =>
            member.Status != MemberStatus.Down && NameOf(member.UniqueAddress) == node && !state.Unreachable.Contains(member));
    }

    /// <summary>Blocks until the actor system has ended, or must.</summary>
    public Departure Keep()
    {
        var (system, started) = (Cluster.System, Stopwatch.GetTimestamp());
        Departure? departure;
        do
        {
            departure = Attempt(
                () => _hasEntry ? Renew() : Cluster.State.Members.IsEmpty ? Seek(Stopwatch.GetElapsedTime(started)) : Enter());
        }
        while (departure is null && !system.WhenTerminated.Wait(_hasEntry ? RenewalInterval : SeekInterval));

        Volatile.Write(ref _renewedAt, 0);
        Attempt(() =>
        {
            members.Leave(Node);
            return null;
        });

        // Akka also ends the system when a TLS handshake that it started fails, which a peer's death can cause.
        return departure ?? CoordinatedShutdown.Get(system).ShutdownReason switch
        {
            CoordinatedShutdown.ClusterLeavingReason => Departure.Left,
            { ExitCode: TlsHandshakeFailed } when !_hasEntry => Departure.Refused,
            _ => Departure.Dropped,
        };
    }

    private Departure? Attempt(Func<Departure?> step)
    {
        try
        {
            var departure = step();
            if (StoreFailure is not null)
            {
                StoreIsBack(log);
            }

            StoreFailure = null;
            return departure;
        }
        catch (StoreException failure)
        {
            if (StoreFailure is null)
            {
                StoreIsDown(log, failure.Message);
            }

            StoreFailure = failure;
            return null;
        }
    }

    private Departure? Seek(TimeSpan elapsed)
    {
        var (self, live, asked) = (Cluster.SelfAddress, members.Live(), Stopwatch.GetTimestamp());
        Address[] listed = [.. live.Select(member => Address.Parse(member.Address))];
        var followsBootstrap = FollowsBootstrap(elapsed);
        var known = (bootstrap?.Seeds ?? settings.SeedAddresses(self)).Concat(followsBootstrap ? [] : listed);
        Address[] contacts = [.. known.Select(other => other.WithProtocol(self.Protocol)).Except([self])];
        var isItsTurn = followsBootstrap ? bootstrap!.ChoseThisNode : contacts.Length == 0 || elapsed > SeedsAwaited;
        if (settings.IsCoordinator && isItsTurn && live.All(member => member.Node == Node) && members.TryFound(Entry))
        {
            Founding(log);
            Cluster.Join(self);
            return Confirm(asked);
        }

        if (contacts.Length > 0 && !contacts.SequenceEqual(_contacts))
        {
            Seeking(log, contacts);
            if (listed.Any(other => other.Protocol != self.Protocol))
            {
                TlsDiffers(log);
            }

            Cluster.JoinSeedNodes(_contacts = contacts);
        }

        return null;
    }

    // A cluster can do without Kubernetes' API server, which may be down, or barred by a wrong role or network policy.
    private bool FollowsBootstrap(TimeSpan elapsed)
    {
        if (bootstrap is not null && !_hasLostPatience && elapsed > Bootstrap.Patience(Cluster.System))
        {
            _hasLostPatience = true;
            DiscoveryIsFruitless(log);
        }

        return bootstrap is not null && !_hasLostPatience;
    }

    private Departure? Enter()
    {
        var asked = Stopwatch.GetTimestamp();
        return members.TryEnter(Entry, Fellows()) ? Confirm(asked) : Departure.WrongStore;
    }

    private Departure? Renew()
    {
        var asked = Stopwatch.GetTimestamp();
        if (!members.TryRenew(Node, Fellows()))
        {
            return Departure.Dropped;
        }

        Confirm(asked);
        _downing.DownTheSilent(Cluster);
        return null;
    }

    private Departure? Confirm(long asked)
    {
        _hasEntry = true;
        Volatile.Write(ref _renewedAt, asked);
        return null;
    }

    private HashSet<string> Fellows() => [.. Cluster.State.Members.Select(member => NameOf(member.UniqueAddress))];

    [LoggerMessage(LogLevel.Information, "No cluster is using the store. Founding one.")]
    private static partial void Founding(ILogger log);

    [LoggerMessage(LogLevel.Information, "Looking for the cluster at {Contacts}.")]
    private static partial void Seeking(ILogger log, Address[] contacts);

    [LoggerMessage(LogLevel.Warning, "Kubernetes discovery has led to no cluster. Trying the members that the database lists as well.")]
    private static partial void DiscoveryIsFruitless(ILogger log);

    [LoggerMessage(
        LogLevel.Error, "Either this node or the cluster uses TLS, and the other does not. Give all nodes certificates, or none.")]
    private static partial void TlsDiffers(ILogger log);

    [LoggerMessage(LogLevel.Warning, "{Reason} Work waits until it is back.")]
    private static partial void StoreIsDown(ILogger log, string reason);

    [LoggerMessage(LogLevel.Information, "The store is back.")]
    private static partial void StoreIsBack(ILogger log);
}
