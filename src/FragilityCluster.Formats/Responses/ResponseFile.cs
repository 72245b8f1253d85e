using FragilityCluster.Formats.Files;
using FragilityCluster.Formats.Tables;
using FragilityCluster.Formats.Text;
using FragilityCluster.Risk.Samples;

namespace FragilityCluster.Formats.Responses;

/// <summary>What the rows of a file hold.</summary>
internal enum ResponseKind
{
    /// <summary>Each is the intensity at which a record failed.</summary>
    Capacities,

    /// <summary>Each is a response history.</summary>
    Runs,

    /// <summary>Each is a run, perhaps of a counted stripe, of which only failure or survival is known.</summary>
    Counts,
}

/// <summary>Whose responses they are, where the file says so.</summary>
internal readonly record struct ResponseOwner(
    string? Analysis = null, string? Structure = null, string? Site = null, string? FromState = null);

/// <summary>A run. For a capacity, only the demand's intensity has a meaning.</summary>
internal sealed record ResponseRow(Place Place, Demand Demand)
{
    public ResponseOwner Owner { get; init; }

    public string? Record { get; init; }

    public string? Pair { get; init; }

    public string? Realization { get; init; }

    public string? Mainshock { get; init; }

    /// <summary>Whether the record's sign was changed.</summary>
    public bool IsReversed { get; init; }

    public string? Stripe { get; init; }

    public string? LimitState { get; init; }

    public bool Censored { get; init; }

    /// <summary>Whether it is a blank cell that ends a curve, whose collapse capacity is then the level before.</summary>
    public bool IsBlank { get; init; }

    /// <summary>Whether it is one of the runs that a stripe's counts stand for.</summary>
    public bool IsCounted { get; init; }
}

/// <summary>What the user says of a file of responses.</summary>
/// <param name="Edp">The column or the row that holds the demands.</param>
/// <param name="Total">The runs in each stripe, for counts that do not state it.</param>
/// <param name="Levels">The file of intensities that belongs to a matrix of demands.</param>
internal sealed record ResponseHints(string? Edp = null, int? Total = null, string? Levels = null)
{
    /// <summary>The user's limit states. With any, the file is expected to hold demands or grades of damage.</summary>
    public IReadOnlyList<(string Name, double Threshold)> Thresholds { get; init; } = [];

    public ColumnHints Columns { get; init; } = ColumnHints.None;
}

/// <summary>Responses that another program computed. The layout is recognised by content.</summary>
internal sealed record ResponseFile(ResponseKind Kind, IReadOnlyList<ResponseRow> Rows)
{
    public const int MaxRuns = 5_000_000;

    // Each returns null if the file is not in its layout. The table comes last, since it takes any file.
    private static readonly Func<TextFile, ResponseHints, Problems, ResponseFile?>[] Layouts =
        [DemandMatrix.Read, StripeFile.Read, ResponseTable.Read];

    /// <summary>The unit of the demands, if their header states one. They are not converted, so thresholds are in it too.</summary>
    public Unit? DemandUnit { get; init; }

    /// <summary>Whether the user's thresholds have been applied to grades, and now name the rows' limit states.</summary>
    public bool HasAppliedThresholds { get; init; }

    /// <summary>Reads files of one kind as one.</summary>
    public static ResponseFile Read(IReadOnlyList<InputFile> files, ResponseHints hints, Problems problems, Place? namedAt = null)
    {
        var failures = problems.Failures;
        var read = files.DistinctBy(path => path.Display).Select(path => TextFile.Read(path, namedAt)).Select(file =>
            (file.Name, Content: Layouts.Select(layout => layout(file, hints, problems)).First(content => content is not null)!)).ToList();
        foreach (var (name, content) in read)
        {
            if (content.Kind != read[0].Content.Kind)
            {
                problems.Error(new(name),
                    $"the file holds {Word(content.Kind)}, and {read[0].Name} holds {Word(read[0].Content.Kind)}. Fit them separately.");
            }
            else if (content.DemandUnit is { } unit && read[0].Content.DemandUnit is { } first && unit.Per(first) != 1)
            {
                problems.Error(new(name), $"the demands are in {unit}, and those of {read[0].Name} in {first}. Give all in one unit.");
            }
            else if (content.Rows.Count == 0 && problems.Failures == failures)
            {
                problems.Error(new(name), "the file has no rows of responses. Add one for each record or run.");
            }
        }

        var rows = ResponseKeys.Unified(read.SelectMany(file => file.Content.Rows));
        ResponseKeys.RequireUnique(rows, read[0].Content.Kind);
        SummaryRecords.RequireNone(rows, read[0].Content.Kind);
        var areCapacities = read[0].Content.Kind == ResponseKind.Capacities;
        var whole = read[0].Content with { Rows = areCapacities ? SummaryRecords.WithoutLoneSummary(rows, problems) : rows };
        whole.RequireThresholdsInItsUnit(hints);
        return whole;
    }

    /// <summary>A run from its demand's cell, which may hold a word for how it ended.</summary>
    internal static Demand Run(Place place, double im, string? cell, Func<double> number, Ending? status = null)
    {
        if (EndingOf(cell) is { } marked and not Ending.Stood)
        {
            return status == Ending.Stood
                ? throw new InputException(place, $"the demand is {Spelling.Quote(cell!)}, and the status is ok. Correct one of them.")
                : new(im, null, status ?? marked);
        }

        return (cell is null or "" ? (double?)null : number(), status ?? Ending.Stood) switch
        {
            (null, Ending.Stood) =>
                throw new InputException(place, "the demand is empty. Give a number, write collapse, or remove the run."),
            ( < 0, _) => throw new InputException(place, $"the demand is {cell}. Give its size, without a sign."),
            (0, Ending.Stood) => throw new InputException(
                place, "the demand is 0, so the model was probably never shaken. Run it again, or remove the run."),
            var (edp, ending) => new(im, edp, ending),
        };
    }

    /// <summary>Refuses a matrix or counts that stand for too many runs, before they are written out.</summary>
    internal static void RequireFew(long runs, Place place)
    {
        if (runs > MaxRuns)
        {
            throw new InputException(place, $"the file stands for more than {MaxRuns:N0} runs. Split it by structure.");
        }
    }

    internal static Ending? EndingOf(string? word) => string.Concat((word ?? "").ToLowerInvariant().Where(char.IsLetter)) switch
    {
        "ok" or "converged" or "survived" or "nocollapse" or "noncollapse" or "notcollapsed" => Ending.Stood,
        "collapse" or "collapsed" or "inf" or "infinity" or "nan" => Ending.Collapsed,
        "nonconverged" or "notconverged" or "nonconvergence" or "didnotconverge" => Ending.NonConverged,
        _ => word == "∞" ? Ending.Collapsed : null,
    };

    internal static double Intensity(Place place, double im) => im is >= 1e-9 and <= 1e9
        ? im
        : throw new InputException(place, $"the intensity is {Numbers.Exact(im)}. It must be above 0, and of an ordinary size.");

    // A threshold of 0.02 beside drifts in per cent lies under nearly all of them, and a hundred times that lies among them.
    private void RequireThresholdsInItsUnit(ResponseHints hints)
    {
        double[] demands = [.. Rows.Select(row => row.Demand.Edp).OfType<double>().Order()];
        if (DemandUnit is not { Size: < 1 } || demands is [])
        {
            return;
        }

        foreach (var (_, threshold) in hints.Thresholds)
        {
            var (low, converted) = (demands[demands.Length / 20], threshold / DemandUnit.Size);
            if (threshold < low && converted >= low && converted <= demands[^1])
            {
                throw new InputException(new(Rows[0].Place.File), $"the demands are in {DemandUnit}, and nearly all are above the "
                    + $"threshold {Numbers.Exact(threshold)}. Give it in their unit, as {Numbers.Rounded(converted, 10)}. If it is in that "
                    + "unit already, take the unit out of the header.");
            }
        }
    }

    private static string Word(ResponseKind kind) => kind.ToString().ToLowerInvariant();
}
