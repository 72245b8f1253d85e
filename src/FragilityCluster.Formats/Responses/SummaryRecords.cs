using System.Globalization;
using FragilityCluster.Formats.Text;

namespace FragilityCluster.Formats.Responses;

/// <summary>Finds by its numbers a last record that only sums up those before it, whatever its label and the file's layout.</summary>
internal static class SummaryRecords
{
    private const string Cure = "Remove it, with any others that sum them up. If it is a record after all, put it first.";
    private const int MinBefore = 4, MinLevels = 3, MaxSummaries = 6;
    private const double MinScatter = 0.05, MinRounding = 5e-4, MaxRounding = 1e-2;

    // A share of a capacity. Two numbers agree so closely by chance about once in 50,000 times.
    private const double Exact = 1e-5;

    private static readonly Statistic[] Centres =
    [
        new("mean", values => values.Average()),
        new("geometric mean", values => Math.Exp(values.Average(Math.Log))),
        new("median", Median),
    ];

    private static readonly Statistic[] Deviations =
    [
        new("standard deviation", values => Deviation(values, values.Length - 1)),
        new("standard deviation", values => Deviation(values, values.Length)),
        new("dispersion", values => Deviation(Array.ConvertAll(values, Math.Log), values.Length - 1)),
    ];

    private static readonly Statistic Sum = new("sum", values => values.Sum());

    /// <summary>Refuses such a record. The rows of a campaign's analyses are known to be records.</summary>
    public static void RequireNone(IEnumerable<ResponseRow> rows, ResponseKind kind)
    {
        var samples = rows.Where(row => row.Record is not null && row.Owner.Analysis is null).GroupBy(row => (row.Owner, row.LimitState));
        foreach (var sample in samples)
        {
            var records = sample.GroupBy(row => row.Record).Select(record => record.ToList()).ToList();
            var first = Math.Max(MinBefore, records.Count - MaxSummaries);
            for (var index = first; index < records.Count; index++)
            {
                var statistic = kind == ResponseKind.Capacities ? OfCapacities(records, index) : OfRuns(records, index);
                if (statistic is not null)
                {
                    var row = records[index][0];
                    throw new InputException(
                        row.Place, $"{Spelling.Quote(row.Record!)} is the {statistic.Name} of the records before it. {Cure}");
                }
            }
        }
    }

    /// <summary>
    /// The capacities, less a last one that surely sums up the others. One that may agree with them by chance stays, with a warning.
    /// </summary>
    public static IReadOnlyList<ResponseRow> WithoutLoneSummary(IReadOnlyList<ResponseRow> rows, Problems problems)
    {
        var suspects = rows.Where(row => row is { Owner.Analysis: null, Mainshock: null })
            .GroupBy(row => (row.Owner, row.LimitState))
            .Select(sample => Suspect.In([.. sample]))
            .Where(suspect => Scatter(suspect.Others));
        HashSet<ResponseRow> summaries = new(ReferenceEqualityComparer.Instance);

        // A summary agrees in every structure and limit state that has its label.
        foreach (var alike in suspects.GroupBy(suspect => suspect.Row.Record))
        {
            var statistic = Centres.Append(Sum).FirstOrDefault(one => alike.All(suspect => Is(suspect.Value, one, suspect.Others)));
            if (statistic is null)
            {
                continue;
            }

            var place = alike.First().Row.Place;
            var subject = alike.Key is null ? "the last capacity" : Spelling.Quote(alike.Key);
            var finding = $"{subject} is the {statistic.Name} of the records before it";
            if (alike.Any(suspect => !suspect.IsLast))
            {
                throw new InputException(place, $"{finding}. {Cure}");
            }

            if (alike.Any(suspect => suspect.IsSurely(statistic)))
            {
                problems.Warning(place, $"{finding}, so it is left out. If it is a record after all, put it first.");
                summaries.UnionWith(alike.Select(suspect => suspect.Row));
            }
            else
            {
                problems.Warning(place, $"{finding}. That may be chance, so it is fitted as a record. If it sums them up, remove it.");
            }
        }

        return [.. rows.Where(row => !summaries.Contains(row))];
    }

    // A summary agrees at every intensity at which the records scatter.
    private static Statistic? OfRuns(List<List<ResponseRow>> records, int index)
    {
        if (records[index].Count(run => run.Demand.Edp > 0) < MinLevels)
        {
            return null;
        }

        var before = records.Take(index).SelectMany(runs => runs).Where(run => run.Demand.Edp > 0)
            .ToLookup(run => run.Demand.Im, run => run.Demand.Edp!.Value);
        var levels = records[index].Where(run => run.Demand.Edp > 0)
            .Select(run => (Own: run.Demand.Edp!.Value, Others: before[run.Demand.Im].ToArray()))
            .Where(level => Scatter(level.Others))
            .ToList();
        return levels.Count < MinLevels
            ? null
            : Centres.Concat(Deviations).FirstOrDefault(statistic => levels.TrueForAll(level => Is(level.Own, statistic, level.Others)));
    }

    // One capacity may be the others' mean by chance, so the next must be their deviation too.
    private static Statistic? OfCapacities(List<List<ResponseRow>> records, int index)
    {
        double[] capacities = [.. records.Select(record => record[0].Demand.Im)];
        var before = capacities[..index];
        return index + 1 < capacities.Length && Scatter(before) && Deviations.Any(one => Is(capacities[index + 1], one, before))
            ? Array.Find(Centres, centre => Is(capacities[index], centre, before))
            : null;
    }

    private static bool Scatter(double[] values) => values.Length >= MinBefore && 2 * values.Distinct().Count() > values.Length
        && Deviation(values, values.Length) > MinScatter * values.Average();

    // They agree to the last digit with which the value was written.
    private static bool Is(double value, Statistic statistic, double[] others)
    {
        var decimals = value.ToString("0.###############", CultureInfo.InvariantCulture).Split('.').ElementAtOrDefault(1)?.Length ?? 0;
        var rounding = Math.Clamp(Math.Pow(10, -decimals), MinRounding * value, MaxRounding * value);
        return Math.Abs(statistic.Of(others) - value) <= rounding;
    }

    private static double Median(double[] values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    private static double Deviation(double[] values, int degreesOfFreedom)
    {
        var mean = values.Average();
        return Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / degreesOfFreedom);
    }

    private sealed record Statistic(string Name, Func<double[], double> Of);

    /// <summary>The capacity of a sample that would be its summary, with those before it.</summary>
    /// <param name="Row">Its row.</param>
    /// <param name="Others">The capacities before it.</param>
    /// <param name="StandsOut">Whether they are all numbered alike, as GM1 and GM2 are, and its own label has no number.</param>
    /// <param name="IsLast">Whether no capacity follows it.</param>
    private sealed record Suspect(ResponseRow Row, double[] Others, bool StandsOut, bool IsLast)
    {
        public double Value => Row.Demand.Im;

        /// <summary>The first after the numbered records, or else the last.</summary>
        public static Suspect In(List<ResponseRow> sample)
        {
            var numbered = sample.TakeWhile(row => Stem(row) is { } stem && stem == Stem(sample[0])).Count();
            var standsOut = numbered >= MinBefore && sample.Count - numbered is > 0 and <= MaxSummaries
                && sample.Skip(numbered).All(row => Stem(row) is null);
            var index = standsOut ? numbered : sample.Count - 1;
            return new(sample[index], [.. sample.Take(index).Select(row => row.Demand.Im)], standsOut, index == sample.Count - 1);
        }

        /// <summary>Whether more than chance makes it agree with a statistic of the others.</summary>
        public bool IsSurely(Statistic statistic)
        {
            var isExact = Math.Abs(statistic.Of(Others) - Value) <= Exact * Value && !Others.Contains(Value) && !AreOnAGrid();
            return StandsOut || isExact || Value > 3 * Others.Max();
        }

        // What stands before a label's first digit, if it has one.
        private static string? Stem(ResponseRow row) =>
            row.Record?.AsSpan().IndexOfAnyInRange('0', '9') is >= 0 and var digit ? row.Record[..digit] : null;

        // Rounded capacities, and those of an IDA in even steps, often agree exactly. Euclid's algorithm finds their common step.
        private bool AreOnAGrid()
        {
            var step = Value;
            foreach (var other in Others)
            {
                var rest = other;
                while (rest > Exact * Value / 1000)
                {
                    (step, rest) = (rest, Math.Abs(Math.IEEERemainder(step, rest)));
                }
            }

            return step > 5 * Exact * Value;
        }
    }
}
