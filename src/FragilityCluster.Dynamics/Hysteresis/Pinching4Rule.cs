using System.Runtime.CompilerServices;

namespace FragilityCluster.Dynamics.Hysteresis;

/// <summary>
/// The state and steps of <see cref="Pinching4"/>. <see cref="InFull"/> is the whole rule. Under a record, nine calls in ten only
/// turn a corner of a path, or reverse on one with nothing special. Those two have short cuts, which the kernel inlines.
/// </summary>
internal struct Pinching4Rule(Pinching4 material) : IRule<Pinching4Rule>
{
    private readonly Pinching4 _material = material;
    private Pinching4Damage _damage = material.Undamaged;
    private Pinching4Path _path;
    private BySide<Pinching4Target> _targets;
    private Phase _phase;

    private enum Phase
    {
        Virgin,
        Envelope,
        Path,

        /// <summary>A path whose target is <see cref="Pinching4Target.IsPlain"/>.</summary>
        PlainPath,
    }

    public readonly bool Fractured => false;

    public static Pinching4Rule Virgin(Material material) => new((Pinching4)material);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryShortCut(ref Pinching4Rule rule, in Step step, out Branch branch)
    {
        branch = default;
        if (rule._phase != Phase.PlainPath)
        {
            return false;
        }

        ref var damage = ref rule._damage;
        var work = damage.Work.At(step);
        if (step.Reverses)
        {
            ref var target = ref rule._targets[step.Ahead];
            if (!target.IsPlain || !damage.TryForesee(rule._material, work, target, step, out var unloading, out var strength))
            {
                return false;
            }

            var flexibility = 1 / (1 - unloading);
            if (!rule._path.TryStart(step, target, strength, 1 - unloading, flexibility, damage.Flexibility, out branch))
            {
                return false;
            }

            damage.Apply(step.Ahead, unloading, strength, flexibility);
        }
        else if (rule._path.IsPassedBy(step))
        {
            return false;
        }
        else
        {
            damage.EndLag();
            branch = rule._path.End(step);
        }

        damage.Work.EndStep(work, step, branch.X, branch.F);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Branch Advance(in Step step) => TryShortCut(ref this, step, out var branch) ? branch : InFull(step);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static Branch IRule<Pinching4Rule>.InFull(ref Pinching4Rule rule, in Step step) => rule.InFull(step);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private Branch InFull(in Step step)
    {
        var material = _material;
        _damage.CatchUp(material, step);
        Branch branch;
        if (step.Reverses && _phase != Phase.Virgin)
        {
            branch = Reverse(step);
        }
        else
        {
            branch = Onward(step);
            if (branch.X >= material.Ultimate)
            {
                _damage.Accrue(material);
            }

            _damage.EndLag();
        }

        _damage.MoveTo(material, step.Sign, branch.X, branch.F);

        // The indices freeze at the last step inside the ultimate displacement, so the rule must see the step that leaves it.
        return branch.X < material.Ultimate ? branch with { Limit = double.MinNative(branch.Limit, material.Ultimate) } : branch;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Branch Onward(in Step step)
    {
        if (_phase >= Phase.Path)
        {
            return _path.IsPassedBy(step) ? JoinEnvelope(step, _path.TargetX) : _path.End(step);
        }

        var limit = _material.VirginLimit;
        return _phase == Phase.Virgin && !step.Passes(limit, _material.Stiffness * limit)
            ? step.EndOn(new(0, 0, _material.Stiffness), step.X, limit)
            : JoinEnvelope(step, limit);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Degrade(in Step step)
    {
        var material = _material;
        int ahead = step.Ahead, behind = 1 - ahead;
        _damage.Accrue(material);
        var growth = 1 + _damage.TargetGrowth;
        if (_phase == Phase.Envelope)
        {
            _damage.SetDemand(material, behind, double.MaxNative(-step.X, growth * _damage.Demand(behind)));
            _targets[behind].Move(material, behind, _damage.Demand(behind), growth);
        }

        if (_targets[ahead].Growth != growth)
        {
            _targets[ahead].Move(material, ahead, _damage.Demand(ahead), growth);
        }

        _damage.Apply(ahead);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Branch Reverse(in Step step)
    {
        Degrade(step);
        ref var target = ref _targets[step.Ahead];
        _path.Aim(step.X, step.F, target.X, _damage.Strength * target.F);
        if (_path.IsPassedBy(step))
        {
            if (_phase >= Phase.Path)
            {
                _damage.Revoke();
            }

            return JoinEnvelope(step, target.X);
        }

        _phase = target.IsPlain ? Phase.PlainPath : Phase.Path;
        var behind = _damage.Stiffness * target.StiffnessBehind;
        _path.Draw(target, step.Ahead == 0, _damage.Strength, _damage.OldStiffness * target.Stiffness, behind, _material.SteepestPinch);
        var branch = _path.End(step);
        if (_damage.Stiffness == _damage.OldStiffness)
        {
            return branch;
        }

        // From the next step on, the path is the one drawn with the new stiffness, and that may miss the point.
        var drawn = _path;
        _path.Draw(target, step.Ahead == 0, _damage.Strength, _damage.Stiffness * target.Stiffness, behind, _material.SteepestPinch);
        return step.IsTrial || _path.SharesLeg(drawn) ? branch : branch with { Limit = branch.X };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Branch JoinEnvelope(in Step step, double start)
    {
        _phase = Phase.Envelope;
        return _material[step.Ahead].Envelope.End(step, _damage.Strength, start);
    }
}
