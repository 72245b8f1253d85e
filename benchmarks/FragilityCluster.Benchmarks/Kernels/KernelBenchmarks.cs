using System.CommandLine;
using System.Runtime.CompilerServices;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using FragilityCluster.Dynamics.Hysteresis;
using FragilityCluster.Dynamics.Kernel;
using FragilityCluster.Dynamics.Oscillators;
using FragilityCluster.Dynamics.Vectors;
using FragilityCluster.GroundMotion;

namespace FragilityCluster.Benchmarks.Kernels;

/// <summary>The time of one step of one oscillator in full lanes: of the vector loop alone, which is the floor, and with a rule.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
public class KernelBenchmarks
{
    private const int Samples = 20_000, Steps = Samples * LaneArrays.Capacity;

    // Periods near 1 s at this time step make about 150 steps a cycle, as in the portfolio of the other benchmarks.
    private static readonly Accelerogram Waves =
        new(0.005, [.. Enumerable.Range(0, Samples).Select(i => 0.03 * (Math.Sin(0.031 * i) + Math.Sin(0.047 * i) + Math.Sin(0.11 * i)))]);

    private readonly (Oscillator, double)[] _bilinear = Runs("bilinear"), _pinching4 = Runs("pinching4");

    /// <summary>The vectors.</summary>
    [Params(VectorWidth.Scalar, VectorWidth.Bits256, VectorWidth.Bits512)]
    public VectorWidth Width { get; set; }

    /// <summary>No lane ever asks its rule.</summary>
    [Benchmark(OperationsPerInvoke = Steps)]
    public void VectorLoop()
    {
        using var arena = new Arena();
        Wide.Run(new Loop(new(arena)), Width);
    }

    /// <summary>The cheapest rule.</summary>
    [Benchmark(OperationsPerInvoke = Steps)]
    public Response[] Bilinear() => ResponseHistory.Run(Waves, _bilinear, Width);

    /// <summary>The rule of the headline figure.</summary>
    [Benchmark(OperationsPerInvoke = Steps)]
    public Response[] Pinching4() => ResponseHistory.Run(Waves, _pinching4, Width);

    internal static Command Command()
    {
        var command = new Command("kernels", "The kernel's time a step at each vector width, by BenchmarkDotNet.");
        command.SetAction(_ => BenchmarkRunner.Run<KernelBenchmarks>(DefaultConfig.Instance
            .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
            .WithOptions(ConfigOptions.DisableLogFile)
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "kernels"))).HasCriticalValidationErrors ? 1 : 0);
        return command;
    }

    // All yield within the first cycles, and none falls, so nearly every step is computed.
    private static (Oscillator, double)[] Runs(string rule) => [.. Enumerable.Range(0, LaneArrays.Capacity).Select(lane =>
    {
        var backbone = Backbone.Quadrilinear(0.7 + (0.005 * lane), 0.5, 0.05, null, null, 0, 1000);
        return (new Oscillator(Rules.Find(rule)!.Build(backbone, backbone), 1, 0.05, (100, 100)), 1.0);
    })];

    private readonly struct Loop(LaneArrays lanes) : IWideLoop
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<T>()
            where T : unmanaged, IWide<T>
        {
            var (own, staying) = (lanes, 0UL);
            foreach (var pulse in Waves.Accelerations)
            {
                for (var first = 0; first < LaneArrays.Capacity; first += LaneSet.InAWord)
                {
                    staying |= own[first].Step<T>(pulse, LaneSet.InAWord);
                }
            }

            GC.KeepAlive(staying);
        }
    }
}
