using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using FragilityCluster.Cluster.Hosting;
using FragilityCluster.Tests.Support;
using FragilityCluster.Workflow.Store;
using Microsoft.Extensions.Logging;
using AkkaCluster = Akka.Cluster.Cluster;

namespace FragilityCluster.Tests.Cluster.Hosting;

/// <summary>
/// One member of a real cluster of two judges the other, which is silent in the store. The test keeps the clock and makes the renewals,
/// and Akka neither detects failures nor resolves them, so no outcome depends on the machine's speed.
/// </summary>
public sealed class DowningTests : IAsyncLifetime
{
    private const string Settings = """
        akka {
          loglevel = OFF
          stdout-loglevel = OFF
          actor.provider = cluster
          remote.dot-netty.tcp { hostname = 127.0.0.1, port = 0 }
          coordinated-shutdown { run-by-actor-system-terminate = off, run-by-clr-shutdown-hook = off }
          cluster {
            downing-provider-class = ""
            failure-detector.acceptable-heartbeat-pause = 1h
            failure-detector.expected-response-after = 1h
            split-brain-resolver.stable-after = 5s
            gossip-interval = 50ms
            leader-actions-interval = 50ms
            periodic-tasks-initial-delay = 50ms
          }
        }
        """;

    private readonly AkkaCluster _judge = NewMember(), _other = NewMember();
    private readonly World _world = new();
    private readonly Downing _downing;

    public DowningTests()
    {
        _world.Heard.Add(Membership.NameOf(_judge.SelfUniqueAddress));
        _downing = new(_world, _world, _world);
    }

    [Fact]
    public async Task After_a_pause_of_its_own_a_node_gives_a_vanished_member_three_more_renewals()
    {
        Renew(times: 5);
        _world.Pass(seconds: 6);
        await MakeOtherUnreachableAsync();

        Renew(times: 3);
        Assert.Empty(_world.Evicted);
        Assert.Empty(_world.Verdicts);

        Renew(times: 1);
        await AssertOtherIsDownedAsync("Neither the cluster nor the store hears from");
        Assert.Equal([Membership.NameOf(_other.SelfUniqueAddress)], _world.Evicted);
    }

    [Fact]
    public async Task A_pause_that_follows_a_punctual_renewal_at_once_counts_too()
    {
        Renew(times: 5);
        await MakeOtherUnreachableAsync();

        _world.SecondsOfNextReading = 6;
        Renew(times: 4);
        Assert.Empty(_world.Evicted);
        Assert.Empty(_world.Verdicts);

        Renew(times: 1);
        await AssertOtherIsDownedAsync("Neither the cluster nor the store hears from");
    }

    // As when two long transactions follow each other in SQLite, or a host is paused twice. The first node to wake finds the others'
    // entries lapsed both times.
    [Fact]
    public async Task A_member_is_downed_for_lacking_the_store_only_after_a_whole_term_in_which_the_judge_had_it()
    {
        _world.Pass(seconds: 11);
        Renew(times: 1);
        _world.Pass(seconds: 11);

        Renew(times: 11);
        Assert.Empty(_world.Verdicts);

        Renew(times: 1);
        await AssertOtherIsDownedAsync("cannot reach the store, and this node can");
    }

    [Fact]
    public void A_node_that_uses_the_store_for_a_whole_term_and_is_no_member_is_evicted()
    {
        _world.Heard.AddRange([Membership.NameOf(_other.SelfUniqueAddress), "stranger"]);

        Renew(times: 11);
        Assert.Empty(_world.Evicted);

        Renew(times: 1);
        Assert.Equal(["stranger"], _world.Evicted);
    }

    [Fact]
    public async Task A_stranger_is_not_evicted_while_a_member_that_may_know_it_is_out_of_reach()
    {
        _world.Heard.AddRange([Membership.NameOf(_other.SelfUniqueAddress), "stranger"]);
        await MakeOtherUnreachableAsync();

        Renew(times: 30);

        Assert.Empty(_world.Evicted);
    }

    public async Task InitializeAsync()
    {
        _judge.Join(_judge.SelfAddress);
        await Eventually.TrueAsync(() => _judge.SelfMember.Status == MemberStatus.Up);
        _other.Join(_judge.SelfAddress);
        await Eventually.TrueAsync(() => _judge.State.Members.Count(member => member.Status == MemberStatus.Up) == 2);
    }

    public Task DisposeAsync() => Task.WhenAll(_judge.System.Terminate(), _other.System.Terminate()).WaitAsync(Eventually.Patience);

    private static AkkaCluster NewMember() => AkkaCluster.Get(ActorSystem.Create(NodeSettings.SystemName, Settings));

    private void Renew(int times)
    {
        for (var renewal = 0; renewal < times; renewal++)
        {
            _world.Pass(seconds: 1);
            _downing.DownTheSilent(_judge);
        }
    }

    private Task MakeOtherUnreachableAsync()
    {
        _judge.System.EventStream.Publish(new QuarantinedEvent(_other.SelfAddress, _other.SelfUniqueAddress.Uid));
        return Eventually.TrueAsync(() => !_judge.State.Unreachable.IsEmpty);
    }

    private Task AssertOtherIsDownedAsync(string reason)
    {
        Assert.Contains(reason, Assert.Single(_world.Verdicts));
        return Eventually.TrueAsync(() =>
            !_judge.State.Members.Any(member => member.Address == _other.SelfAddress && member.Status == MemberStatus.Up));
    }

    /// <summary>The judge's clock, its log, and a store in which only the nodes that are heard renew their entries.</summary>
    private sealed class World : TimeProvider, ILogger, IMemberStore
    {
        private long _seconds;

        public List<string> Heard { get; } = [];

        public int SecondsOfNextReading { get; set; }

        public List<string> Evicted { get; } = [];

        public List<string> Verdicts { get; } = [];

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => _seconds;

        public void Pass(int seconds) => _seconds += seconds;

        public IReadOnlyList<MemberEntry> Live(TimeSpan? within = null)
        {
            Pass(SecondsOfNextReading);
            SecondsOfNextReading = 0;
            return Heard.ConvertAll(node => new MemberEntry(node, Address: "", Threads: 1, Stamp: ""));
        }

        public bool TryEvict(string node, TimeSpan silence, string by)
        {
            Evicted.Add(node);
            return true;
        }

        public bool TryFound(MemberEntry founder) => throw new NotSupportedException();

        public bool TryEnter(MemberEntry member, IReadOnlyCollection<string> fellows) => throw new NotSupportedException();

        public bool TryRenew(string node, IReadOnlyCollection<string> fellows) => throw new NotSupportedException();

        public void Leave(string node) => throw new NotSupportedException();

        public void Clear() => throw new NotSupportedException();

        public void Log<TState>(
            LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
            Verdicts.Add(formatter(state, exception));

        public bool IsEnabled(LogLevel logLevel) => true;

        public IDisposable BeginScope<TState>(TState state) => null;
    }
}
