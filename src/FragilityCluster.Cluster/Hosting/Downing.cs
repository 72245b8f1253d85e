using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using FragilityCluster.Cluster.Coordination;
using FragilityCluster.Workflow.Store;
using Microsoft.Extensions.Logging;
using AkkaCluster = Akka.Cluster.Cluster;

namespace FragilityCluster.Cluster.Hosting;

/// <summary>Downs members on the evidence of their entries in the store, which Akka's split-brain resolver does not have.</summary>
internal sealed partial class Downing(IMemberStore members, TimeProvider clock, ILogger log)
{
    // The resolver counts that time from when a death is seen, some 3 s later, so it comes second.
    private const string DeadAfter = "akka.cluster.split-brain-resolver.stable-after";

    private const int PunctualRenewalsOfAJudge = 3;

    private static readonly TimeSpan OneRenewalMissed = Membership.RenewalInterval * 1.5;

    private readonly BrokenLinks _brokenLinks = new();
    private Dictionary<UniqueAddress, long> _lapsedSince = [];
    private Dictionary<string, long> _strangerSince = [];
    private long _renewedAt = clock.GetTimestamp();
    private long _punctualRenewals;

    // What held this node up, such as a paused host or a store that was down or busy, may have held up the others too.
    private bool WasHeldUp => clock.GetElapsedTime(_renewedAt) >= Membership.RenewalInterval * 2;

    public void Watch(ActorSystem system) => _brokenLinks.Watch(system);

    /// <summary>For a node that has just renewed its own entry. After a delay of its own, it gives the others time to come back.</summary>
    public void DownTheSilent(AkkaCluster cluster)
    {
        if (WasHeldUp)
        {
            _punctualRenewals = 0;
            _lapsedSince = [];
            _strangerSince = [];
        }
        else
        {
            _punctualRenewals++;
        }

        _renewedAt = clock.GetTimestamp();
        var live = HeardWithin(IMemberStore.Term);
        if (WasHeldUp)
        {
            return;
        }

        DownThoseWithoutTheStore(cluster, live);
        EvictStrangers(cluster, live);
        DownEndedProcesses(cluster);
        if (_punctualRenewals >= PunctualRenewalsOfAJudge)
        {
            DownTheVanished(cluster);
        }
    }

    private HashSet<string> HeardWithin(TimeSpan time) => [.. members.Live(time).Select(member => member.Node)];

    // A pause may also fall between the renewal and the store's answer.
    private List<Member> Silent(IEnumerable<Member> suspects, TimeSpan time)
    {
        var heard = new Lazy<HashSet<string>>(() => HeardWithin(time));
        var silent = suspects.Where(member => !heard.Value.Contains(Membership.NameOf(member.UniqueAddress))).ToList();
        return WasHeldUp ? [] : silent;
    }

    // A member that alone has lost the store does nothing, yet would keep its campaigns' coordinators from moving.
    private void DownThoseWithoutTheStore(AkkaCluster cluster, HashSet<string> live)
    {
        var up = cluster.State.Members.Where(member => member.Status == MemberStatus.Up);
        _lapsedSince = up.Where(member => !live.Contains(Membership.NameOf(member.UniqueAddress))).ToDictionary(
            member => member.UniqueAddress, member => _lapsedSince.GetValueOrDefault(member.UniqueAddress, clock.GetTimestamp()));
        foreach (var (member, _) in _lapsedSince.Where(entry => clock.GetElapsedTime(entry.Value) > IMemberStore.Term))
        {
            LacksTheStore(log, member.Address);
            cluster.Down(member.Address);
        }
    }

    // If the node through which two others joined dies before it has told one of the other, they go on as two clusters, and Akka sees
    // no fault in either. A node that is evicted joins again, through the members that the store lists.
    private void EvictStrangers(AkkaCluster cluster, HashSet<string> live)
    {
        // News of a member may only be late while some are out of reach.
        var state = cluster.State;
        var self = Membership.NameOf(cluster.SelfUniqueAddress);
        var known = state.Members.Select(member => Membership.NameOf(member.UniqueAddress)).Append(self);
        var strangers = state.Unreachable.IsEmpty ? live.Except(known) : [];
        _strangerSince = strangers.ToDictionary(node => node, node => _strangerSince.GetValueOrDefault(node, clock.GetTimestamp()));
        foreach (var (node, _) in _strangerSince.Where(entry => clock.GetElapsedTime(entry.Value) > IMemberStore.Term))
        {
            if (members.TryEvict(node, silence: TimeSpan.Zero, by: self))
            {
                IsStranger(log, node);
            }
        }
    }

    private void DownEndedProcesses(AkkaCluster cluster)
    {
        var state = cluster.State;
        var suspects = state.Members.Where(member => _brokenLinks.Contains(member) && !IsAboutToBeRemoved(member));
        var ended = BrokenLinks.WithClosedPorts(Silent(suspects, OneRenewalMissed));
        foreach (var member in ended.Where(member => TryEvict(cluster, member, OneRenewalMissed)))
        {
            if (member.Status != MemberStatus.Down)
            {
                HasEnded(log, member.Address);
                cluster.Down(member.Address);
            }

            // Akka removes a member only once it is unreachable. This says so without waiting for heartbeats to be missed.
            cluster.System.EventStream.Publish(new QuarantinedEvent(member.Address, member.UniqueAddress.Uid));
        }

        bool IsAboutToBeRemoved(Member member) =>
            member.Status == MemberStatus.Exiting || (member.Status == MemberStatus.Down && state.Unreachable.Contains(member));
    }

    // The resolver takes a member that reported another's death before its own for half-connected, and may then down every member.
    // Workers have no vote, so any side of a partition may down them. Only the side that goes on may down a coordinator.
    private void DownTheVanished(AkkaCluster cluster)
    {
        var (state, silence) = (cluster.State, cluster.System.Settings.Config.GetTimeSpan(DeadAfter));
        var suspects = state.Unreachable.Where(member => member.Status is not (MemberStatus.Down or MemberStatus.Exiting)
            && (!member.HasRole(CoordinatorHosting.Role) || state.ReachesMajority()));
        foreach (var member in Silent(suspects, silence).Where(member => TryEvict(cluster, member, silence)))
        {
            IsDead(log, member.Address);
            cluster.Down(member.Address);
        }
    }

    // Should the member be alive after all, it finds its entry gone, and cannot go on as a cluster of its own.
    private bool TryEvict(AkkaCluster cluster, Member member, TimeSpan silence) =>
        members.TryEvict(Membership.NameOf(member.UniqueAddress), silence, by: Membership.NameOf(cluster.SelfUniqueAddress));

    [LoggerMessage(LogLevel.Warning, "{Member} cannot reach the store, and this node can. Downing it.")]
    private static partial void LacksTheStore(ILogger log, Address member);

    [LoggerMessage(LogLevel.Warning, "The process of {Member} has ended: its port is closed, and it is silent in the store. Downing it.")]
    private static partial void HasEnded(ILogger log, Address member);

    [LoggerMessage(LogLevel.Warning, "Neither the cluster nor the store hears from {Member}. Downing it.")]
    private static partial void IsDead(ILogger log, Address member);

    [LoggerMessage(LogLevel.Warning, "{Node} uses the store, and is not a member of this cluster. It has been made to join again.")]
    private static partial void IsStranger(ILogger log, string node);
}
