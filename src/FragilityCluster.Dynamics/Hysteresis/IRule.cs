using System.Runtime.CompilerServices;

namespace FragilityCluster.Dynamics.Hysteresis;

/// <summary>
/// A hysteresis rule as a machine of straight, one-way branches. The struct is the spring's whole state: copy it to try a step,
/// or to keep a damaged spring.
/// </summary>
internal interface IRule<TSelf>
    where TSelf : struct, IRule<TSelf>
{
    /// <summary>Whether the spring has lost its strength for good, which a response history takes as a collapse.</summary>
    bool Fractured { get; }

    /// <summary>A spring that has never moved.</summary>
    static abstract TSelf Virgin(Material material);

    /// <summary>
    /// What the kernel inlines: by default all of <see cref="Advance"/>. A long rule can take only its usual kinds of step here, and
    /// for the others return false, in a state from which <see cref="Advance"/> takes the step. A call in here makes the kernel keep the
    /// step in memory, and the JIT leaves calls in a method that is too long.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static virtual bool TryShortCut(ref TSelf rule, in Step step, out Branch branch)
    {
        branch = rule.Advance(step);
        return true;
    }

    /// <summary>Takes a step that <see cref="TryShortCut"/> has declined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static virtual Branch InFull(ref TSelf rule, in Step step) => rule.Advance(step);

    /// <summary>
    /// How far the spring can go to and fro on the branch where its last step ended, with no change of state. The next step may then
    /// start anywhere in that range, and may be wrong about whether it reverses. Returns null if the branch is one-way.
    /// </summary>
    static virtual Interval? ElasticRange(in TSelf rule, double displacement, double force, double slope) => null;

    /// <summary>Commits a step. Steps that stayed on the last branch need not have been shown.</summary>
    Branch Advance(in Step step);
}

/// <summary>Work that is compiled anew for each rule, so that no step goes through a virtual call.</summary>
internal interface IRuleUser<out TResult>
{
    TResult Use<TRule>()
        where TRule : struct, IRule<TRule>;
}

/// <summary>A range of displacements.</summary>
internal readonly record struct Interval(double Low, double High)
{
    public static Interval All => new(double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>From a range in the coordinates of the positive side (0) or the negative (1).</summary>
    public static Interval OnSide(int side, double from, double to) => side == 0 ? new(from, to) : new(-to, -from);
}

/// <summary>A value for the positive side (0) and one for the negative (1).</summary>
[InlineArray(2)]
internal struct BySide<T>
{
    private T _side;
}
