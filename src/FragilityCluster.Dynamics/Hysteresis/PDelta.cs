using System.Runtime.CompilerServices;

namespace FragilityCluster.Dynamics.Hysteresis;

/// <summary>
/// A material beside the linear, negative spring of P-Delta. That shears its branches and leaves them straight, so the pair is
/// itself a rule, and no kernel knows of it.
/// </summary>
internal sealed class PDelta : Material
{
    private readonly Material _material;
    private readonly double _geometric;

    private PDelta(Material material, double geometric)
        : base(material) => (_material, _geometric) = (material, geometric);

    public override double Stiffness => _material.Stiffness - _geometric;

    public override double YieldForce => _material.YieldForce * Stiffness / _material.Stiffness;

    public override (double Positive, double Negative)? LastDisplacement => _material.LastDisplacement;

    /// <param name="material">The spring.</param>
    /// <param name="geometric">The gravity load over the height. With 0, the material itself comes back.</param>
    public static Material On(Material material, double geometric) => geometric == 0 ? material : new PDelta(material, geometric);

    internal override (double Positive, double Negative) LinearRange => _material.LinearRange;

    internal override TResult Dispatch<TResult>(IRuleUser<TResult> user) => _material.Dispatch(new Wrapping<TResult>(user));

    private sealed class Wrapping<TResult>(IRuleUser<TResult> user) : IRuleUser<TResult>
    {
        public TResult Use<TRule>()
            where TRule : struct, IRule<TRule> => user.Use<Sheared<TRule>>();
    }

    private struct Sheared<TRule>(PDelta pair) : IRule<Sheared<TRule>>
        where TRule : struct, IRule<TRule>
    {
        private readonly double _geometric = pair._geometric;
#pragma warning disable IDE0044 // Were it read-only, each step would advance a copy.
        private TRule _rule = TRule.Virgin(pair._material);
#pragma warning restore IDE0044

        public bool Fractured => _rule.Fractured;

        public static Sheared<TRule> Virgin(Material material) => new((PDelta)material);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static bool TryShortCut(ref Sheared<TRule> rule, in Step step, out Branch branch)
        {
            var taken = TRule.TryShortCut(ref rule._rule, step.Beside(rule._geometric), out var own);
            branch = rule.Shear(own);
            return taken;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Branch InFull(ref Sheared<TRule> rule, in Step step) =>
            rule.Shear(TRule.InFull(ref rule._rule, step.Beside(rule._geometric)));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Branch Advance(in Step step) => Shear(_rule.Advance(step.Beside(_geometric)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly Branch Shear(in Branch branch) =>
            new(branch.X, branch.F - (_geometric * branch.X), branch.Slope - _geometric, branch.Limit);
    }
}
