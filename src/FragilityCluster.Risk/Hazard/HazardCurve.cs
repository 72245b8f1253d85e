using static System.FormattableString;

namespace FragilityCluster.Risk.Hazard;

/// <summary>A site's annual rate of exceeding each intensity, linear in log-log between its levels.</summary>
public sealed class HazardCurve
{
    private readonly double[] _levels, _rates, _logLevels, _slopes;

    /// <summary>
    /// Leading levels with an infinite rate (a probability of 1) are left out. So are trailing ones with rate 0, which do not end
    /// the curve: a short catalogue gives 0 for any rate under its last positive one.
    /// A rate that rises is held at the lowest before it.
    /// </summary>
    /// <param name="levels">Rising intensities, above 0.</param>
    /// <param name="annualRates">One rate for each level, at least 0.</param>
    /// <exception cref="ArgumentException">The numbers are no hazard curve. The message is written for users.</exception>
    public HazardCurve(IReadOnlyList<double> levels, IReadOnlyList<double> annualRates)
    {
        ArgumentNullException.ThrowIfNull(levels);
        ArgumentNullException.ThrowIfNull(annualRates);
        Validate(levels, annualRates);
        SaturatedLevels = annualRates.TakeWhile(double.IsPositiveInfinity).Count();
        var held = new double[levels.Count - SaturatedLevels];
        for (var i = 0; i < held.Length; i++)
        {
            var rate = annualRates[SaturatedLevels + i];
            held[i] = i == 0 ? rate : Math.Min(rate, held[i - 1]);
            FirstRise ??= rate > held[i] ? levels[SaturatedLevels + i] : null;
        }

        _rates = [.. held.TakeWhile(rate => rate > 0)];
        _levels = [.. levels.Skip(SaturatedLevels).Take(_rates.Length)];
        FirstZero = _rates.Length > 0 && _rates.Length < held.Length ? levels[SaturatedLevels + _rates.Length] : null;
        _logLevels = Array.ConvertAll(_levels, level => Math.Log(level));
        _slopes = [.. _rates.Skip(1).Select((rate, i) => Math.Log(_rates[i] / rate) / Math.Log(_levels[i + 1] / _levels[i]))];
    }

    private HazardCurve(HazardCurve whole, double im)
    {
        var index = whole._levels.AsSpan().BinarySearch(im);
        var passed = index >= 0 ? index + 1 : ~index;
        var rate = whole.RateAt(im);
        _levels = [im, .. whole._levels.AsSpan(passed)];
        _rates = [rate, .. whole._rates.AsSpan(passed)];
        _logLevels = [Math.Log(im), .. whole._logLevels.AsSpan(passed)];
        _slopes = _levels.Length == 1 ? [] : [Math.Log(rate / _rates[1]) / Math.Log(_levels[1] / im), .. whole._slopes.AsSpan(passed)];
    }

    /// <summary>The intensities. There are none at a site whose rates are all 0.</summary>
    public IReadOnlyList<double> Levels => _levels;

    /// <summary>The annual rate of exceeding each level.</summary>
    public IReadOnlyList<double> Rates => _rates;

    /// <summary>How many leading levels were left out for having probability 1.</summary>
    internal int SaturatedLevels { get; }

    /// <summary>The first level at which the given rate rose, if any did.</summary>
    internal double? FirstRise { get; }

    /// <summary>The level after its last, if that was given with a rate of 0.</summary>
    internal double? FirstZero { get; }

    /// <summary>Its continuations beyond both ends. It must have a level.</summary>
    internal HazardExtension Extension => field ??= new(this);

    internal ReadOnlySpan<double> LogLevels => _logLevels;

    /// <summary>−d ln λ / d ln im from each level to the next.</summary>
    internal ReadOnlySpan<double> Slopes => _slopes;

    /// <summary>The annual rate whose probability of at least one event in <paramref name="years"/> is given: −ln(1 − P)/t.</summary>
    public static double RateOf(double probability, double years)
    {
        // Dividing by the rounded difference cancels the rounding of 1 − P, which would wipe out a small P.
        var survival = 1 - probability;
        return (survival == 1 ? probability : -Math.Log(survival) * probability / (1 - survival)) / years;
    }

    /// <summary>The annual rate of exceeding an intensity within the tabulated range.</summary>
    public double RateAt(double im)
    {
        var index = _levels.AsSpan().BinarySearch(im);
        if (index >= 0)
        {
            return _rates[index];
        }

        var above = ~index;
        if (above == 0 || above == _levels.Length)
        {
            throw new ArgumentOutOfRangeException(nameof(im), im, "The intensity is outside the hazard curve.");
        }

        var share = Math.Log(im / _levels[above - 1]) / Math.Log(_levels[above] / _levels[above - 1]);
        return _rates[above - 1] * Math.Pow(_rates[above] / _rates[above - 1], share);
    }

    /// <summary>The lowest intensity whose rate of exceedance is 1/<paramref name="years"/>, or null if the curve has none.</summary>
    public double? AtReturnPeriod(double years)
    {
        // A curve tabulated at return periods must give its own ends back, though its rates were rounded.
        const double Rounding = 1e-4;
        var rate = 1 / years;
        var above = Array.FindIndex(_rates, tabulated => tabulated <= rate);
        return _rates.Length == 0 || rate > _rates[0] * (1 + Rounding) || rate < _rates[^1] * (1 - Rounding) ? null
            : above < 0 ? _levels[^1]
            : above == 0 ? _levels[0]
            : _levels[above] * Math.Pow(_rates[above] / rate, 1 / _slopes[above - 1]);
    }

    /// <summary>The curve that a rule integrates.</summary>
    internal HazardCurve Under(TailRule tail) => tail == TailRule.Extend && _levels.Length > 0 ? Extension.Likely : this;

    /// <summary>Its levels and rates with the first of any zeros that followed, from which the constructor makes it again.</summary>
    internal (double[] Levels, double[] Rates) Points() =>
        FirstZero is { } level ? ([.. _levels, level], [.. _rates, 0]) : (_levels, _rates);

    /// <summary>Its part from an intensity within its range up.</summary>
    internal HazardCurve From(double im) => new(this, im);

    /// <summary>The rate and the slope of the straight log-log piece at an intensity. The end pieces are extended.</summary>
    internal (double Rate, double Slope) Tangent(double im)
    {
        var piece = Math.Clamp(Array.FindLastIndex(_levels, level => level <= im), 0, Math.Max(0, _slopes.Length - 1));
        var slope = _slopes.Length == 0 ? 0 : _slopes[piece];
        return (_rates[piece] * Math.Pow(im / _levels[piece], -slope), slope);
    }

    private static void Validate(IReadOnlyList<double> levels, IReadOnlyList<double> rates)
    {
        if (levels.Count != rates.Count)
        {
            throw new ArgumentException("A hazard curve needs one rate for each level.");
        }

        for (var i = 0; i < levels.Count; i++)
        {
            if (!double.IsFinite(levels[i]) || levels[i] <= (i == 0 ? 0 : levels[i - 1]) || !(rates[i] >= 0))
            {
                throw new ArgumentException(
                    Invariant($"Level {levels[i]} has the rate {rates[i]}. Levels must rise from above 0, and rates be at least 0."));
            }
        }

        if (rates.Count > 0 && rates.All(double.IsPositiveInfinity))
        {
            throw new ArgumentException("Every level has probability 1, which gives no finite rate. Use higher levels or a shorter time.");
        }

        if (rates.Count > 1 && rates[^1] > rates[0] && rates.Zip(rates.Skip(1)).All(pair => pair.Second >= pair.First))
        {
            throw new ArgumentException(
                "The values rise with intensity, and a hazard curve falls. If they are return periods, name their column return_period.");
        }
    }
}
