using CsCheck;
using FragilityCluster.Dynamics.Hysteresis;
using FragilityCluster.Dynamics.Oscillators;
using FragilityCluster.GroundMotion;
using FragilityCluster.Tests.Support;
using static FragilityCluster.Tests.Dynamics.RandomModels;

namespace FragilityCluster.Tests.Dynamics.Kernel;

/// <summary>What the kernel does to be fast must change nothing beyond rounding.</summary>
public sealed class ShortCutTests
{
    [Theory]
    [MemberData(nameof(Families), MemberType = typeof(RandomModels))]
    public void The_kernel_gives_the_peaks_of_a_textbook_Newmark_that_asks_the_whole_rule_at_every_step(string family) =>
        Assert.All(Runs(family).Draw(150, seed: 21), run => AssertAsTextbook(Waves, run.Oscillator, run.Scale));

    [Fact]
    public void So_it_does_with_P_Delta() => Assert.All(Gen.OneOf([.. Kinds.Select(Runs)]).Draw(150, seed: 22), run =>
        AssertAsTextbook(Waves, new(run.Oscillator.Material, run.Oscillator.Mass, 0.05, (0.1, 0.1), 40, 0.04), run.Scale));

    [Fact]
    public void So_it_does_with_more_steps_than_are_tabled()
    {
        var fine = new Oscillator(Material.Parse("Steel01 2 200 0.05"), 1, 0.05, (1, 1), stepsPerPeriod: 400_000);

        Assert.True(AssertAsTextbook(Waves, fine, 1.5, tolerance: 1e-5).Steps > 5_000_000);
    }

    [Theory]
    [InlineData("bilinear")]
    [InlineData("peak-oriented")]
    [InlineData("imk-bilinear")]
    [InlineData("imk-pinching")]
    [InlineData("flag")]
    public void An_elastic_run_skips_every_step_and_a_stronger_one_those_before_it_yields(string rule)
    {
        var backbone = new Backbone([new(0.01, 2), new(0.1, 2.4), .. rule.StartsWith('i') ? [new(0.2, 1)] : (BackbonePoint[])[]]);
        var oscillator = new Oscillator(Rules.Find(rule).Build(backbone, backbone), 1, 0.05, (0.2, 0.2));
        List<HistoryPoint> history = [];

        var elastic = AssertAsTextbook(Waves, oscillator, 0.01);
        var strong = ResponseHistory.RunSequence(oscillator, [new(Waves, 2)], history.Add)[0];

        Assert.Equal(elastic.Steps, elastic.SkippedSteps);
        Assert.InRange(strong.SkippedSteps, 1, history.FindIndex(point => Math.Abs(point.Displacement) > 0.01));
        Assert.Equal(strong.Steps + 1, history.Count);
    }

    [Fact]
    public void Free_vibration_never_decays_into_denormal_numbers()
    {
        var kick = new Accelerogram(0.01, [0, 1, .. new double[20_000]]);
        var oscillator = new Oscillator(Material.Parse("Steel01 2 2000 0.05"), 1, 0.5, (1, 1));
        List<HistoryPoint> history = [];

        ResponseHistory.RunSequence(oscillator, [new(kick, 0.01)], history.Add);

        Assert.InRange(Math.Abs(history[^1].Displacement), 1e-200, 1e-80);
        Assert.DoesNotContain(history.AtLeastOne(), point => double.IsSubnormal(point.Displacement));
    }

    [Fact]
    public void A_tabled_power_is_the_library_s_to_a_few_units_of_the_last_place() =>
        Assert.All(Gen.Select(Seeded.Between(0.05, 8), Seeded.Between(-110, 40).Array[500]).Draw(40, seed: 24), draw =>
            Assert.All(draw.Item2.Select(double.Exp2).Append(0).Append(1), x =>
                Assert.Equal(Math.Pow(x, draw.Item1), Power.Of(draw.Item1).Raise(x), 2e-15 * Math.Pow(x, draw.Item1))));

    private static Response AssertAsTextbook(Accelerogram record, Oscillator oscillator, double scale, double tolerance = 1e-9)
    {
        var (peak, steps) = oscillator.Spring.Dispatch(new Textbook(record, oscillator, scale));

        // A run that is about to fall magnifies rounding, as it does a change in the scale's twelfth digit.
        var nudged = oscillator.Spring.Dispatch(new Textbook(record, oscillator, scale * (1 + 1e-12))).Peak;

        var response = ResponseHistory.Run(record, [(oscillator, scale)])[0];

        Assert.Equal(steps, response.Steps);
        Assert.Equal(peak, response.Edp, Math.Max(tolerance * peak, Math.Abs(nudged - peak)));
        return response;
    }

    private sealed class Textbook(Accelerogram record, Oscillator oscillator, double scale) : IRuleUser<(double Peak, long Steps)>
    {
        public (double Peak, long Steps) Use<TRule>()
            where TRule : struct, IRule<TRule>
        {
            var (rule, substeps) = (TRule.Virgin(oscillator.Spring), oscillator.Substeps(record.TimeStep));
            double h = record.TimeStep / substeps, m = oscillator.Mass, c = 4 * Math.PI * oscillator.Damping * m / oscillator.Period;
            double u = 0, v = 0, force = 0, sign = 0, peak = 0;
            var (n, end) = (0, (record.Length * substeps) + oscillator.FreeVibrationSteps(record.TimeStep));
            for (; n < end && u < oscillator.CollapseDisplacement.Positive && -u < oscillator.CollapseDisplacement.Negative; n++)
            {
                var a = (Load(n) - (c * v) - force) / m;
                var unbalance = Load(n + 1) + (m * ((4 * v / h) + a)) + (c * v) - force;
                var step = Step.ToEquilibrium(u, force, sign, (4 * m / (h * h)) + (2 * c / h), unbalance);
                var branch = TRule.InFull(ref rule, step);
                (sign, v) = (step.Sign, (2 * ((step.Sign * branch.X) - u) / h) - v);
                (u, force, peak) = (sign * branch.X, sign * branch.F, Math.Max(peak, Math.Abs(branch.X)));
                end = rule.Fractured ? n : end;
            }

            return (peak, n);

            double Load(int step) => step / substeps is var i && i >= record.Length
                ? 0
                : -m * AccelerationUnit.Gravity * scale * double.Lerp(record[i], record[i + 1], (double)(step % substeps) / substeps);
        }
    }
}
