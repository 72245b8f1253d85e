using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Campaigns.Results;
using FragilityCluster.Campaigns.Sites;
using FragilityCluster.Campaigns.Structures;
using FragilityCluster.Risk.Consistency;
using FragilityCluster.Risk.Design;
using FragilityCluster.Risk.Estimation;
using FragilityCluster.Risk.Samples;
using FragilityCluster.Workflow.Loss;
using FragilityCluster.Workflow.Store;
using static System.FormattableString;

namespace FragilityCluster.Workflow.Assessing;

/// <summary>Turns findings into all that is reported of them: a campaign's stored ones, or those of a command that fits at once.</summary>
internal static class Assessor
{
    /// <summary>An assessment for each case, from rows in the order of the output.</summary>
    /// <remarks>
    /// With <paramref name="fitsStand"/>, the manifest's fits are taken whatever their keys.
    /// The warning of a case that lacks results ends with <paramref name="cure"/>.
    /// </remarks>
    public static IEnumerable<Assessment> Assess(
        Campaign campaign, IEnumerable<ManifestRow> rows, bool fitsStand = false, string cure = Notice.RunAgain)
    {
        var keys = fitsStand ? null : new FitKeys();

        // An intact case and those of its sequels that have come so far.
        List<Assessment> family = [];
        foreach (var (subject, ownRows) in CaseRows.Gather(campaign, rows))
        {
            var assessment = Assess(subject, ownRows, keys, cure);
            if (subject.Method is IHasSequels method)
            {
                family = subject.From is null ? [assessment] : [.. family, assessment];
                if (method.Sequels(subject.FromState(0)).LastOrDefault()?.Id == subject.Id)
                {
                    assessment = assessment with { Findings = assessment.Findings.Adding(method.Combine(family)) };
                }
            }

            yield return assessment;
        }
    }

    /// <summary>Fits findings that belong to no campaign.</summary>
    /// <param name="label">Names them in the tables.</param>
    /// <param name="imName">Their intensity measure.</param>
    /// <param name="findings">The findings.</param>
    /// <param name="sites">The sites at which to give rates.</param>
    /// <param name="settings">How to fit them.</param>
    /// <param name="grid">The intensities of the curves' points; null for a grid about the data.</param>
    /// <param name="cancellation">Stops the fits.</param>
    public static Assessment Assess(
        CaseLabel label, string? imName, Findings findings, IReadOnlyList<Site> sites, FitSettings settings, double[]? grid,
        CancellationToken cancellation)
    {
        var study = new FragilityStudy(findings.Evidence, [.. sites.Select(site => site.Curve)], settings, grid);
        var sample = study.Estimators[0].Sample;
        var notices = sample is FractileSample ? [] : IfFewRecords(sample.Draws);

        // The grid may be empty, so only the estimator knows whether there is a curve.
        var bounded = study.Finish(cancellation).Zip(
            study.Estimators, (estimate, estimator) => estimator.Curve is null ? WithBounds(estimate, findings, sites) : estimate);
        Estimate[] estimates = [.. bounded.Select(estimate => WithWarnings(estimate, notices, sites))];
        return new(label.Analysis, label.Structure, imName, sites, settings, findings, study.Grid, estimates)
        {
            Site = label.Site,
            FromState = label.FromState,
            Notices = notices,
            Study = new(study),
        };
    }

    private static Assessment Assess(Case subject, List<ManifestRow> rows, FitKeys? keys, string cure)
    {
        var analysis = subject.Analysis;
        var findings = Fitting.Interpret(subject, rows);
        var storedFit = StoredFit(rows, keys?.Of(subject, rows));

        // A case that has not been fitted yet is fitted here, without the intervals that would take long.
        var settings = storedFit is null ? WithoutIntervals(analysis.Settings) : analysis.Settings;
        var study = new Lazy<FragilityStudy>(() => Fitting.Study(subject, findings, settings));
        var (grid, estimates, losses) = storedFit ?? new(study.Value.Grid, study.Value.Finish(), []);
        var consistent = storedFit?.Consistent ?? Fitting.ConsistentStudy(subject, findings, settings)?.Finish(estimates) ?? [];
        foreach (var estimate in estimates)
        {
            foreach (var (column, value) in findings.Figures)
            {
                estimate.Figures[column] = value;
            }
        }

        var records = rows.Where(row => row.Task.Kind == TaskKind.Response)
            .GroupBy(row => (subject.Method.SetOf(row.Task.Part), row.Task.Record), row => row.Result)
            .ToList();
        var missing = records.Count(results => results.Any(result => result is null));
        var isPartial = missing > 0 || storedFit is null;
        Notice[] notices = [.. findings.Notices, .. RecordNotices(subject, records.Count, missing, isFitted: storedFit is not null, cure)];
        Estimate[] annotated = [.. estimates.Select(Annotated)];
        Assessment assessment = new(analysis.Id, subject.Structure.Id, subject.ImName, subject.Sites, settings, findings, grid, annotated)
        {
            Site = subject.Site?.Id,
            FromState = subject.From?.Name,
            Ensemble = subject.From is null ? subject.Ensemble : null,
            Period = subject.Structure.Period,
            ImDamping = analysis.ImDamping,
            Notices = notices,
            Records = records.Count - missing,
            Target = analysis.Target,
            Consistent = [.. consistent.Select(estimate => WithWarnings(estimate, subject.Sites))],
            Study = study,
            Subject = subject,
        };
        return assessment with { Loss = BuildingLosses.Of(subject, assessment, losses) };

        Estimate Annotated(Estimate estimate)
        {
            var warned = WithWarnings(WithBounds(estimate, findings, subject.Sites), notices, subject.Sites);
            return analysis.Target is { } target && !isPartial && Fitting.IsTargeted(estimate, settings)
                ? warned with { Rates = [.. warned.Rates.Select(rate => AgainstTarget(rate, target, subject, records.Count))] }
                : warned;
        }
    }

    private static FitResult.Finished? StoredFit(List<ManifestRow> rows, string? key) => rows
        .Where(row => row is { Task.Kind: TaskKind.Fit or TaskKind.Merge, Result: not null })
        .Where(row => key is null || row.Task.Key == FitKeys.Of(row.Task.Kind, 0, key))
        .Select(row => FitResult.Decode(row.Result!))
        .OfType<FitResult.Finished>()
        .FirstOrDefault();

    private static FitSettings WithoutIntervals(FitSettings settings) =>
        settings with { Fits = [.. settings.Fits.Select(fit => fit with { Uncertainty = "none" })] };

    private static Notice[] IfFewRecords(Draws draws)
    {
        var (singles, pairs) = draws.CountRecords();
        return Notice.IfFewRecords(singles, pairs);
    }

    private static List<Notice> RecordNotices(Case subject, int records, int missing, bool isFitted, string cure)
    {
        List<Notice> notices = [];
        if (missing > 0)
        {
            notices.Add(new(NoticeKind.Partial, $"Partial: {missing} of {records} records have no result. {cure}"));
        }
        else if (!isFitted)
        {
            notices.Add(new(NoticeKind.Partial, $"Partial: the analysis has not finished, so there are no intervals. {cure}"));
        }
        else if (subject.Analysis.RunsHistories)
        {
            notices.AddRange(Notice.IfFewRecords(records, subject.Structure.Model));
        }

        var sets = subject.Method.RecordSets.Select(subject.Campaign.Set).ToList();
        if (sets.Exists(set => set.MatchedToMean))
        {
            notices.Add(Notice.MatchedToMean);
        }

        if (sets.Exists(set => set.Simulated))
        {
            notices.Add(Notice.Simulated);
        }

        return notices;
    }

    private static Estimate WithBounds(Estimate estimate, Findings findings, IReadOnlyList<Site> sites) =>
        ObservedBounds.Of(estimate, findings.Evidence) is { } observed
            ? estimate with { Rates = [.. estimate.Rates.Zip(sites, (rate, site) => observed.On(rate, site.Curve))] }
            : estimate;

    // The estimate takes the notices, and each of its rates says so where its hazard is interpolated or is not the mean.
    private static Estimate WithWarnings(Estimate estimate, Notice[] notices, IReadOnlyList<Site> sites) => estimate with
    {
        Warnings = [.. estimate.Warnings, .. notices.Select(notice => notice.Text)],
        Rates = [.. estimate.Rates.Zip(sites, (rate, site) => rate with { Warnings = [.. rate.Warnings, .. site.Cautions()] })],
    };

    // A consistent rate takes the site's own curves, so it says nothing of one that is interpolated.
    private static ConsistentEstimate WithWarnings(ConsistentEstimate estimate, IReadOnlyList<Site> sites)
    {
        return estimate with { Rates = [.. estimate.Rates.Zip(sites, Warned)] };

        static ConsistentRate? Warned(ConsistentRate? consistent, Site site) => consistent is not null && site.KindCaution is { } caution
            ? consistent with { Rate = consistent.Rate with { Warnings = [.. consistent.Rate.Warnings, caution] } }
            : consistent;
    }

    private static RateEstimate AgainstTarget(RateEstimate rate, PrecisionTarget target, Case subject, int records)
    {
        if (target.IsMetBy(rate))
        {
            return rate;
        }

        // The CoV falls as the root of the records only where they are all that is sampled.
        var cure = (subject.Ensemble, PrecisionTarget.CovOf(rate)) switch
        {
            ({ Design: Design.Crossed } ensemble, _) =>
                $"More records cannot reduce the part that comes from having {ensemble.Realizations.Count} models: add models too.",
            (_, { } cov) => Invariant($"It would take about {Math.Ceiling(records * Math.Pow(cov / target.Cov, 2))}."),
            _ => "Add records.",
        };
        var warning = Invariant($"All {records} records are used, short of the target CoV of {target.Cov}. {cure}");
        return rate with { Warnings = [.. rate.Warnings, warning] };
    }
}
