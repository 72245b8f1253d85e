using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FragilityCluster.Dynamics.Hysteresis;
using FragilityCluster.Dynamics.Oscillators;
using FragilityCluster.Dynamics.Vectors;

namespace FragilityCluster.Dynamics.Kernel;

/// <summary>
/// Takes the runs of a queue through one record, up to 128 in a pass. A run gets a lane where it leaves its linear response. The vector
/// loop steps all lanes along their straight branches; the few that reverse or reach a limit ask their scalar rule; those that end
/// are packed away.
/// </summary>
/// <param name="ground">The record.</param>
/// <param name="queue">The runs, all of this rule and this step.</param>
/// <param name="lanes">At rest.</param>
/// <param name="left">Told the state in which each run has ended.</param>
internal sealed class NewmarkKernel<TRule>(Excitation ground, IRunQueue<Oscillator> queue, LaneArrays lanes, Action<int, object>? left)
    : IWideLoop
    where TRule : struct, IRule<TRule>
{
    // Fewer runs are faster one by one, with their state in registers.
    private const int MinInAPass = 3;

    private readonly Run<TRule>[] _runs = new Run<TRule>[LaneArrays.Capacity];
    private readonly int[] _tickets = new int[LaneArrays.Capacity];
    private readonly Dictionary<Oscillator, LinearResponse> _linear = [];

    // The runs that have no lane yet, by falling first step.
    private readonly List<(long FirstStep, int Run)> _waiting = [];

    // The lanes whose pending step leaves its branch, and those that have fallen.
    private LaneSet _leaving, _fallen;
    private bool _hasFallen;
    private RunOfLane _runOfLane;
    private int _count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run<T>()
        where T : unmanaged, IWide<T>
    {
        while (TakeRuns() is var taken and > 0)
        {
            if (taken >= MinInAPass)
            {
                Pass<T>(taken);
                continue;
            }

            for (var run = 0; run < taken; run++)
            {
                Finish(run, _runs[run].GoAlone(lanes));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TakeRuns()
    {
        var (taken, linearOf) = (0, (Func<Oscillator, LinearResponse>)LinearOf);
        while (taken < LaneArrays.Capacity && queue.TryTake(out _tickets[taken], out var oscillator, out var scale))
        {
            ref var run = ref _runs[taken];
            run.Motion.Reset(oscillator);
            run.Start(ground, scale, linearOf);
            if (run.FirstStep < run.EndStep)
            {
                taken++;
                continue;
            }

            Finish(taken, run.GoAlone(lanes));
        }

        return taken;
    }

    private LinearResponse LinearOf(Oscillator oscillator) =>
        _linear.TryGetValue(oscillator, out var known) ? known : _linear[oscillator] = new(oscillator, ground);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pass<T>(int runs)
        where T : unmanaged, IWide<T>
    {
        for (var run = 0; run < runs; run++)
        {
            _waiting.Add((_runs[run].FirstStep, run));
        }

        _waiting.Sort(static (one, other) => other.CompareTo(one));
        for (long step = 0; Regroup(step) is var until and < long.MaxValue;)
        {
            step = _count == 0 ? until : step + Steps<T>(ground.From(step, until));
        }
    }

    // Here and in the rules, hot methods skip the JIT's tiers: while Akka starts, it would leave them unoptimised for seconds.
    // Returns how many steps it took: all, or up to one in which lanes have fallen.
    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private int Steps<T>(ReadOnlySpan<double> pulses)
        where T : unmanaged, IWide<T>
    {
        var own = lanes;
        var count = _count;
        var taken = 0;
        do
        {
            for (var first = 0; first < count; first += LaneSet.InAWord)
            {
                if (_leaving.WordFrom(first) is not 0 and var leaving)
                {
                    AskRules(first, leaving);
                }
            }

            T pulse = pulses[taken++];
            for (var first = 0; first < count; first += LaneSet.InAWord)
            {
                var used = Math.Min(count - first, LaneSet.InAWord);
                _leaving.WordFrom(first) = ~own[first].Step(pulse, used) & (ulong.MaxValue >> (LaneSet.InAWord - used));
            }
        }
        while (!_hasFallen && taken < pulses.Length);

        return taken;
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private void AskRules(nint first, ulong leaving)
    {
        do
        {
            // From the top down, as the vector loop goes, which can then start before the last rule's result is in.
            var bit = 63 ^ ulong.LeadingZeroCount(leaving);
            var lane = first + (nint)bit;
            if (Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(_runs), Unsafe.Add(ref _runOfLane[0], lane)).AskRule(lanes[lane]))
            {
                _fallen[(int)lane] = true;
                _hasFallen = true;
            }

            leaving ^= 1UL << (int)bit;
        }
        while (leaving != 0);
    }

    // Packs away the lanes that end before a step, gives lanes to the runs that start with it, and returns when either is next due.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Regroup(long step)
    {
        var next = long.MaxValue;

        // From the top down, so that the lane which fills a gap is never one that has yet to leave.
        for (var lane = _count - 1; lane >= 0; lane--)
        {
            var (run, fell) = (_runOfLane[lane], _fallen[lane]);
            if (!fell && _runs[run].EndStep > step)
            {
                next = Math.Min(next, _runs[run].EndStep);
                continue;
            }

            Finish(run, _runs[run].Leave(lanes[lane], step, fell));
            lanes[--_count].MoveTo(lanes[lane]);
            _runOfLane[lane] = _runOfLane[_count];
            _leaving[lane] = _leaving[_count];
            _leaving[_count] = false;
        }

        _fallen = default;
        _hasFallen = false;
        while (_waiting is [.., var (firstStep, run)] && firstStep == step)
        {
            _waiting.RemoveAt(_waiting.Count - 1);
            _runs[run].Enter(lanes[_count]);
            next = Math.Min(next, _runs[run].EndStep);
            _leaving[_count] = true;
            _runOfLane[_count++] = (byte)run;
        }

        return _waiting is [] ? next : Math.Min(next, _waiting[^1].FirstStep);
    }

    private void Finish(int run, in Response response)
    {
        queue.Finish(_tickets[run], response);
        left?.Invoke(_tickets[run], _runs[run].Motion);
    }

    [InlineArray(LaneArrays.Capacity)]
    private struct RunOfLane
    {
        private byte _run;
    }
}
