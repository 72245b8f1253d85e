using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace FragilityCluster.Dynamics.Kernel;

/// <summary>A bit for each lane of <see cref="LaneArrays"/>.</summary>
internal struct LaneSet
{
    public const int InAWord = 64;

    private Words _words;

    public bool this[int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ((WordFrom(lane) >> lane) & 1) != 0;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => WordFrom(lane) = value ? WordFrom(lane) | (1UL << lane) : WordFrom(lane) & ~(1UL << lane);
    }

    /// <summary>The word that holds a lane's bit.</summary>
    [UnscopedRef]
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref ulong WordFrom(int lane) => ref _words[(int)((uint)lane / InAWord)];

    [InlineArray(LaneArrays.Capacity / InAWord)]
    private struct Words
    {
        private ulong _word;
    }
}
