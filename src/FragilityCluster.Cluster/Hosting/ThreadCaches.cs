using System.Reflection;
using Akka.Actor;
using Akka.Remote;

namespace FragilityCluster.Cluster.Hosting;

/// <summary>
/// Akka.Remote caches actor references for each thread, and never disposes of the cache. So the threads of .NET's pool would keep every
/// actor system that this process has had. No public member reaches the cache, and a test tells if a new version of Akka moves it.
/// </summary>
internal static class ThreadCaches
{
    private const BindingFlags Private = BindingFlags.Instance | BindingFlags.NonPublic;

    /// <summary>For a system that has ended.</summary>
    public static void Release(ExtendedActorSystem system)
    {
        var caches = typeof(RemoteActorRefProvider).GetField("_actorRefResolveThreadLocalCache", Private)?.GetValue(system.Provider);
        var threadLocal = caches?.GetType().GetField("_current", Private)?.GetValue(caches);
        (threadLocal as IDisposable)?.Dispose();
    }
}
