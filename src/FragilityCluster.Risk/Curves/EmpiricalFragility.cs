using FragilityCluster.Risk.Hazard;

namespace FragilityCluster.Risk.Curves;

/// <summary>A staircase that rises at each observed capacity.</summary>
public sealed class EmpiricalFragility : FragilityCurve
{
    private readonly (double Im, double Probability)[] _steps;

    internal EmpiricalFragility((double Im, double Probability)[] steps) => _steps = steps;

    /// <summary>The intensity at which the curve passes one half, or the middle of a tread at one half. Null if it stays under.</summary>
    public double? Median
    {
        get
        {
            const double Rounding = 1e-12;
            var from = Array.FindIndex(_steps, step => step.Probability >= 0.5 - Rounding);
            var to = Array.FindIndex(_steps, step => step.Probability > 0.5 + Rounding);
            return from < 0 ? null : (_steps[from].Im + _steps[Math.Max(from, to)].Im) / 2;
        }
    }

    internal override IEnumerable<(string Name, double Value)> Parameters => Median is { } median ? [("median", median)] : [];

    /// <inheritdoc/>
    public override double Probability(double im)
    {
        var reached = 0;
        while (reached < _steps.Length && _steps[reached].Im <= im)
        {
            reached++;
        }

        return reached == 0 ? 0 : _steps[reached - 1].Probability;
    }

    internal override double WeighRates(HazardCurve hazard)
    {
        double sum = 0, below = 0;
        foreach (var (im, probability) in _steps)
        {
            if (im > hazard.Levels[0] && im <= hazard.Levels[^1])
            {
                sum += (probability - below) * hazard.RateAt(im);
            }

            below = probability;
        }

        return sum;
    }
}
