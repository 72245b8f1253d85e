using System.Runtime.CompilerServices;
using FragilityCluster.Dynamics.Hysteresis;
using FragilityCluster.Dynamics.Oscillators;
using FragilityCluster.GroundMotion;

namespace FragilityCluster.Dynamics.Kernel;

/// <summary>One oscillator on its way through one shock: all of it that the vector loop does not need.</summary>
internal unsafe struct Run<TRule>
    where TRule : struct, IRule<TRule>
{
    public Motion<TRule> Motion;

    // The direction of travel, and the branch by its start, seen in that direction.
    private double _sign, _x, _f, _slope;

    // Newmark's A, 8m/h², and the load for one g of ground acceleration.
    private double _dynamicStiffness, _inertia, _load;
    private double _collapseAhead, _collapseBehind;
    private Excitation _ground;
    private double _scale, _firstUnbalance;

    /// <summary>The first step to compute. Those before it are the linear response's.</summary>
    public long FirstStep { readonly get; private set; }

    /// <summary>The step after the free vibration.</summary>
    public long EndStep { readonly get; private set; }

    /// <summary>Starts a shock from <see cref="Motion"/>.</summary>
    /// <param name="ground">The record.</param>
    /// <param name="scale">Its factor.</param>
    /// <param name="linearOf">Gives an intact oscillator's linear response to the record.</param>
    /// <param name="observer">Sees the steps that are skipped.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(Excitation ground, double scale, Func<Oscillator, LinearResponse> linearOf, Action<HistoryPoint>? observer = null)
    {
        var oscillator = Motion.Oscillator;
        var (h, mass) = (ground.TimeStep, oscillator.Mass);
        (_ground, _scale) = (ground, Stepping.Scale(scale));
        (FirstStep, EndStep) = (0, ground.Steps + oscillator.FreeVibrationSteps(ground.Record.TimeStep));
        (_dynamicStiffness, _inertia) = (oscillator.DynamicStiffness(h), 8 * mass / (h * h));
        _load = -mass * AccelerationUnit.Gravity * scale;
        _firstUnbalance = (_load * (ground.At(0) + ground.At(1))) + (4 * mass * Motion.Velocity / h) - (2 * Motion.Force);
        Motion.Turns.Begin(Motion.Displacement);
        if (Motion.Sign == 0 && (oscillator.Spring.LinearRange.Positive > 0 || scale == 0))
        {
            var linear = linearOf(oscillator);
            if (observer is not null)
            {
                linear.Show(scale, observer);
            }

            ref readonly var onset = ref linear.Onset(scale);
            (FirstStep, _firstUnbalance, Motion.Turns) = (onset.Step, scale * onset.Unbalance, onset.Turns.Scaled(scale));
            Motion.Impose(Motion.Turns.Last);
            Motion.Impose(scale * onset.Displacement);
        }
    }

    /// <summary>Makes the first step a lane's pending one. It has no branch yet, so it is the rule's to take.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(LaneArrays lane)
    {
        _sign = Motion.Sign == 0 ? Math.CopySign(1, _firstUnbalance) : Motion.Sign;
        var (positive, negative) = Motion.Oscillator.CollapseDisplacement;
        (_collapseAhead, _collapseBehind) = _sign > 0 ? (positive, negative) : (negative, positive);
        (_x, _f, _slope) = (_sign * Motion.Displacement, _sign * Motion.Force, 0);
        *lane.Travel = *lane.Change = _sign * _firstUnbalance / _dynamicStiffness;
    }

    /// <summary>Has the rule take the lane's pending step, puts the lane on the branch that follows, and returns whether it fell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AskRule(LaneArrays lane)
    {
        double travel = *lane.Travel - *lane.Change, x = _x + travel, f = _f + (_slope * travel);
        var q = *lane.Change * (_dynamicStiffness + _slope);
        if (!(q < 0))
        {
            return Advance(lane, reverses: false, x, f, q);
        }

        Motion.Turns.Add(_sign * x, _sign * f);
        (_sign, _collapseAhead, _collapseBehind) = (-_sign, _collapseBehind, _collapseAhead);
        return Advance(lane, reverses: true, -x, -f, -q);
    }

    /// <summary>Takes all the steps with no vectors, and gives the bits that they would.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Response GoAlone(LaneArrays lane, Action<HistoryPoint>? observer = null)
    {
        Enter(lane);
        var (step, leaves, fell) = (FirstStep, true, false);
        while (step < EndStep && !fell)
        {
            fell = leaves && AskRule(lane);
            step += lane.Coast(_ground.From(step, fell || observer is not null ? step + 1 : EndStep), out leaves);
            observer?.Invoke(Point(lane, step));
        }

        return Leave(lane, step, fell);
    }

    /// <summary>Ends the run before a lane's pending step, and leaves its state in <see cref="Motion"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Response Leave(LaneArrays lane, long step, bool fell)
    {
        (_, _, _, Motion.Displacement, Motion.Velocity, Motion.Force) = Point(lane, step);
        var peak = Motion.Turns.Peak(Motion.Displacement);
        Motion.Sign = peak == 0 ? Motion.Sign : _sign;
        var status = !fell ? RunStatus.Ok : double.IsNaN(Motion.Displacement) ? RunStatus.NonConverged : RunStatus.Collapse;
        double? residual = fell ? null : Motion.Turns.Residual(Motion.Displacement, Motion.Force, Motion.Oscillator.Spring.Stiffness);
        return new(status, peak, residual, step) { SkippedSteps = FirstStep };
    }

    // Inlined twice, so that each copy has only its own half of the short cuts.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Advance(LaneArrays lane, bool reverses, double x, double f, double q) =>
        TRule.TryShortCut(ref Motion.Rule, Step.ToEquilibrium(_sign, reverses, x, f, _dynamicStiffness, q), out var branch)
            ? Resume(lane, branch, x, f, q)
            : AdvanceInFull(lane, reverses, x, f, q);

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private bool AdvanceInFull(LaneArrays lane, bool reverses, double x, double f, double q) =>
        Resume(lane, TRule.InFull(ref Motion.Rule, Step.ToEquilibrium(_sign, reverses, x, f, _dynamicStiffness, q)), x, f, q);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Resume(LaneArrays lane, in Branch branch, double x, double f, double q)
    {
        var compliance = 1 / (_dynamicStiffness + branch.Slope);
        (_x, _f, _slope) = (branch.X, branch.F, branch.Slope);
        *lane.Travel = 0;
        *lane.Carried = ((_inertia * (branch.X - x)) + (2 * (branch.F - f)) - q) * compliance;
        *lane.Length = double.MinNative(branch.Limit, _collapseAhead) - branch.X;
        *lane.Drive = _sign * _load * compliance;
        *lane.Pull = branch.F * (4 * compliance);
        *lane.Carry = ((_inertia + (2 * branch.Slope)) * compliance) - 1;
        *lane.Spring = branch.Slope * (4 * compliance);
        return !(branch.X < _collapseAhead) || Motion.Rule.Fractured;
    }

    // Adding zero turns −0 into 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private readonly HistoryPoint Point(LaneArrays lane, long step)
    {
        double travel = *lane.Travel - *lane.Change, u = (_sign * (_x + travel)) + 0, force = (_sign * (_f + (_slope * travel))) + 0;
        double q = _sign * *lane.Change * (_dynamicStiffness + _slope), ground = _ground.At(step), h = _ground.TimeStep;
        var momentum = q - (_load * (ground + _ground.At(step + 1))) + (2 * force);
        return new(0, step * h, _scale * ground, u, (momentum * h / (4 * Motion.Oscillator.Mass)) + 0, force);
    }
}
