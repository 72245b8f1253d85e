using System.Runtime.CompilerServices;
using FragilityCluster.Dynamics.Vectors;

namespace FragilityCluster.Dynamics.Kernel;

/// <summary>
/// What the vector loop reads and writes, from one lane on: one array a quantity, one lane an oscillator on a branch of its rule.
/// All is seen in its direction of travel.
/// </summary>
/// <remarks>
/// With A = m(4/h² + 2c/h), Newmark's step solves A·Δ + ΔF = q, where q = p + p′ + 4mv/h − 2F. Adding two steps' equations leaves
/// q′ = P + 8mΔ/h² − 2(F + F′) − q, with P = p + 2p′ + p″, and the velocity drops out. On a branch of slope k, q = (A + k)·Δ and
/// F′ = F₀ + k·s, where s is the way from the branch's start to the step's end. So the next Δ is linear in P, s and Δ.
/// A lane holds its <i>pending</i> step, which stands only if it stays on the branch. If not, the rule takes it instead.
/// </remarks>
internal readonly unsafe struct LaneArrays
{
    /// <summary>More lanes let a processor overlap more calls of the rule, until their states overflow its first-level cache.</summary>
    public const int Capacity = 128;

    /// <summary>With so many runs in a pass, a step costs within a tenth of what it does in a full one.</summary>
    public const int EnoughLanes = 64;

    private const int Size = 8 * Capacity;

    private readonly double* _memory;

    public LaneArrays(Arena arena) => _memory = arena.Allocate<double>(Size);

    private LaneArrays(double* memory) => _memory = memory;

    /// <summary>The pending step's Δ.</summary>
    public double* Change => _memory;

    /// <summary>Its s.</summary>
    public double* Travel => _memory + Capacity;

    /// <summary>Its share of the next Δ.</summary>
    public double* Carried => _memory + (2 * Capacity);

    /// <summary>The s at which the branch ends.</summary>
    public double* Length => _memory + (3 * Capacity);

    /// <summary>The next Δ is Drive·pulse − Pull + Carry·Δ − Spring·s.</summary>
    public double* Drive => _memory + (4 * Capacity);

    public double* Pull => _memory + (5 * Capacity);

    public double* Carry => _memory + (6 * Capacity);

    public double* Spring => _memory + (7 * Capacity);

    public LaneArrays this[nint lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(_memory + lane);
    }

    /// <summary>Takes the pending step of the first lanes, and returns a bit for each whose next step stays on its branch.</summary>
    /// <param name="pulse">That of the pending step.</param>
    /// <param name="count">1 to <see cref="LaneSet.InAWord"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Step<T>(T pulse, int count)
        where T : unmanaged, IWide<T>
    {
        var (lanes, staying) = (this, 0UL);
        for (nint i = (count - 1) & -T.Count; i >= 0; i -= T.Count)
        {
            var travel = *(T*)(lanes.Travel + i);
            var change = lanes.Next(i, pulse, travel, *(T*)(lanes.Carried + i));
            var carried = change * *(T*)(lanes.Carry + i);
            travel += change;
            *(T*)(lanes.Change + i) = change;
            *(T*)(lanes.Travel + i) = travel;
            *(T*)(lanes.Carried + i) = carried;
            staying = (staying << T.Count) | T.Within(change, travel, *(T*)(lanes.Length + i));
        }

        return staying;
    }

    /// <summary>Steps this lane alone until a step leaves the branch or the pulses end, and returns how many it has taken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Coast(ReadOnlySpan<double> pulses, out bool leaves)
    {
        double travel = *Travel, carried = *Carried, change;
        var taken = 0;
        do
        {
            change = Next<Wide1>(0, pulses[taken++], travel, carried).Value;
            (travel, carried) = (travel + change, *Carry * change);
            leaves = Wide1.Within(change, travel, *Length) == 0;
        }
        while (!leaves && taken < pulses.Length);

        (*Change, *Travel, *Carried) = (change, travel, carried);
        return taken;
    }

    /// <summary>Moves this lane over another, and leaves its place at rest so that the rest of its vector computes zeros.</summary>
    public void MoveTo(LaneArrays target)
    {
        for (var array = 0; array < Size; array += Capacity)
        {
            target._memory[array] = _memory[array];
            _memory[array] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Next<T>(nint i, T pulse, T travel, T carried)
        where T : unmanaged, IWide<T> => (pulse * *(T*)(Drive + i)) - *(T*)(Pull + i) + carried - (travel * *(T*)(Spring + i));
}
