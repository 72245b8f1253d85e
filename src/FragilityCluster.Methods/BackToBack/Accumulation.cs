using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Campaigns.Results;
using FragilityCluster.Campaigns.Sites;
using FragilityCluster.Risk.Accumulation;
using FragilityCluster.Risk.Curves;
using FragilityCluster.Risk.Estimation;
using FragilityCluster.Risk.Uncertainty;
using MathNet.Numerics.LinearAlgebra;

namespace FragilityCluster.Methods.BackToBack;

/// <summary>The annual rate of each change of state at a site, and the probabilities of each state a year after each state.</summary>
internal sealed record Transitions(string Site, UncertainMatrix Rates, UncertainMatrix AfterAYear);

/// <summary>The probabilities of each state from each state, after years at a site or after a shock of a sequence.</summary>
internal sealed record DamageForecast(UncertainMatrix Probabilities)
{
    public (string Site, double Years)? Exposure { get; init; }

    /// <summary>The numbers count from 1.</summary>
    public (int Sequence, int Shock, double Im)? Shock { get; init; }
}

/// <summary>Damage that accumulates in one structure, by the first fit of its intact and damaged cases.</summary>
internal sealed class Accumulation
{
    private readonly Assessment _intact;
    private readonly Outlook _outlook;
    private readonly DamageChain _chain;

    // For each state but the last, the fits of reaching each later state.
    private readonly Estimator[][] _fits;
    private readonly (string Set, string Name)[] _draws;

    /// <param name="cases">The structure's cases, with the intact one first.</param>
    /// <param name="outlook">The forecasts that the user asks for.</param>
    public Accumulation(IReadOnlyList<Assessment> cases, Outlook outlook)
    {
        _intact = cases[0];
        _outlook = outlook;
        Fit = _intact.Settings.Fits[0].Name;
        Dictionary<(string? From, string To), Estimator> fits = [];
        foreach (var assessment in cases)
        {
            foreach (var estimator in assessment.Study.Value.Estimators.Where(estimator => estimator.Fit.Name == Fit))
            {
                fits.Add((assessment.FromState, estimator.LimitState), estimator);
            }
        }

        List<string?> states = [null, .. _intact.Findings.Evidence.Select(state => state.LimitState)];

        // The chain goes as far as every earlier state has a curve to the next, and its last state stands for all worse ones.
        var count = 1 + Enumerable.Range(1, states.Count - 1).TakeWhile(IsReachedFromAllBefore).Count();
        States = states[..count];
        _fits = [.. Enumerable.Range(0, count - 1).Select(FitsFrom)];
        _chain = ChainOf(fit => fit.Curve!);
        _draws = [.. _fits.SelectMany(row => row).SelectMany(fit => fit.Sample.Draws.Names).Distinct()];
        var stateWithoutCurve = count <= cases.Count ? states[count] : null;
        Warning = string.Join(' ', Doubts(cases, fits.Values, stateWithoutCurve));

        Estimator? FitOf(int from, int to) => fits.GetValueOrDefault((states[from], states[to]!));

        bool IsReachedFromAllBefore(int to) => Enumerable.Range(0, to).All(from => FitOf(from, to)?.Curve is not null);

        Estimator[] FitsFrom(int from) => [.. Enumerable.Range(from + 1, count - from - 1).Select(to => FitOf(from, to)!)];
    }

    public string Fit { get; }

    public string Warning { get; }

    /// <summary>The intact state, which is null, and then the limit states in their order.</summary>
    public IReadOnlyList<string?> States { get; }

    /// <summary>The transitions at each site.</summary>
    public IReadOnlyList<Transitions> Transitions => field ??= [.. _intact.Sites.Select(TransitionsAt)];

    // The chains of the replications, and then those without each draw. All curves give a record the same weight.
    private DamageChain[] Variants => field ??= [.. Resample()];

    public IEnumerable<DamageForecast> Forecasts()
    {
        foreach (var (site, rates, _) in Transitions)
        {
            foreach (var years in _outlook.Years ?? [_intact.Settings.ExposureYears])
            {
                yield return new(rates.Select(matrix => DamageChain.After(matrix, years))) { Exposure = (site, years) };
            }
        }

        foreach (var (sequence, intensities) in _outlook.Sequences.Index())
        {
            foreach (var (shock, im) in intensities.Index())
            {
                Matrix<double> After(DamageChain chain) =>
                    intensities.Take(shock + 1).Select(chain.Shock).Aggregate((before, next) => before * next);
                yield return new(new(_ => After(_chain), () => Variants.Select(After), _draws)) { Shock = (sequence + 1, shock + 1, im) };
            }
        }
    }

    private List<string> Doubts(IReadOnlyList<Assessment> cases, IEnumerable<Estimator> fits, string? stateWithoutCurve)
    {
        List<string> doubts = [];
        var partial = cases.SelectMany(assessment => assessment.Notices).Where(notice => notice.Kind == NoticeKind.Partial);
        doubts.AddRange(partial.Take(1).Select(notice => notice.Text));
        if (stateWithoutCurve is not null)
        {
            doubts.Add($"A curve to '{stateWithoutCurve}' is missing, so the states end before it. See fragility.csv.");
        }

        if (fits.Any(fit => fit.Curve is MassAtZero))
        {
            doubts.Add(
                "A damaged state leads to a later one with no shaking (p_zero), so the rates depend on where the hazard curve starts.");
        }

        var rates = cases.SelectMany(assessment => assessment.Headline).SelectMany(estimate => estimate.Rates);
        if (rates.Any(rate => rate.Range.IsBounded))
        {
            doubts.Add("The hazard curve is too short for some rates, and what rests on them has only bounds. See rates.csv.");
        }

        doubts.AddRange(_intact.Sites.SelectMany(site => site.Cautions()).Distinct());
        doubts.AddRange(Notice.IfFewRecords(_intact.Records, _intact.Subject!.Structure.Model).Select(notice => notice.Text));
        if (cases.Any(assessment => assessment.Has(NoticeKind.MatchedToMean)))
        {
            doubts.Add(Notice.MatchedToMean.Text);
        }

        if (_intact.Simulated)
        {
            doubts.Add(Notice.Simulated.Text);
        }

        return doubts;
    }

    private Transitions TransitionsAt(Site site)
    {
        var tail = _intact.Settings.Tail;
        var rates = new UncertainMatrix(
            _chain.RateRanges(site.Curve, tail), () => Variants.Select(chain => chain.Rates(site.Curve, tail)), _draws);
        return new(site.Id, rates, rates.Select(matrix => DamageChain.After(matrix, 1)));
    }

    private DamageChain ChainOf(Func<Estimator, FragilityCurve> curve) => new([.. _fits.Select(row => row.Select(curve).ToArray())]);

    private IEnumerable<DamageChain> Resample()
    {
        var fits = _fits.SelectMany(row => row).ToList();
        if (fits is [] || fits.Exists(fit => fit.Method == UncertaintyMethod.None))
        {
            yield break;
        }

        var weights = fits.ToDictionary(fit => fit, fit => fit.Sample.Draws.WeightsByName(fit.Settings.Seed));
        for (var replication = 0; replication < Bootstrapped.ReplicationsFor(_intact.Settings); replication++)
        {
            yield return ChainOf(fit => fit.CurveWith(weights[fit](replication)));
        }

        foreach (var draw in Bootstrapped.Jackknifed(_draws))
        {
            yield return ChainOf(fit => fit.CurveWith(fit.Sample.Draws.Without(draw)));
        }
    }
}
