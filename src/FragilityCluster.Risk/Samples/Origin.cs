namespace FragilityCluster.Risk.Samples;

/// <summary>Where an observation came from.</summary>
/// <param name="Set">The record set. Each is resampled on its own, by a random stream of its name.</param>
/// <param name="Record">What was sampled from that set: a record, or a pair of components.</param>
internal readonly record struct Origin(string Set, string Record)
{
    private const string Pair = "pair ", TwoRanks = " with the next rank";

    /// <summary>The mainshock before it, which was sampled too.</summary>
    public (string Set, string Name)? Mainshock { get; init; }

    /// <summary>The model, if that was sampled apart from the record.</summary>
    public (string Set, string Name)? Realization { get; init; }

    /// <summary>The number of the model, from 1, if each of several takes all records.</summary>
    public int Model { get; init; }

    public IEnumerable<(string Set, string Name)> Factors =>
        new[] { (Set, Record), Mainshock, Realization }.OfType<(string, string)>().Distinct();

    /// <summary>The name of an observation's draw, where a file or a program gives it. One with no record stands alone.</summary>
    public static string NameOf(string? record, int index) => record is null ? $"row {index:D9}" : $"record {record}";

    /// <summary>The name of the draw that the two components of a recording share.</summary>
    public static string NameOfPair(string pair) => Pair + pair;

    /// <summary>The single records and the pairs for which some names of draws stand.</summary>
    public static (int Singles, int Pairs) CountRecords(IEnumerable<string> draws)
    {
        var byKind = draws.Distinct().ToLookup(draw => draw.StartsWith(Pair, StringComparison.Ordinal));
        return (byKind[false].Sum(draw => draw.EndsWith(TwoRanks, StringComparison.Ordinal) ? 2 : 1), byKind[true].Count());
    }

    /// <summary>
    /// The origins of runs on stripes. If none names its draw, the stripes are taken to share their records, and the runs of one rank
    /// to be of one record, as they are in most studies.
    /// </summary>
    /// <param name="runs">Each with its record or pair, if that is known.</param>
    /// <param name="areSeparate">Whether the user says that each stripe has its own records, whatever their names.</param>
    public static Origin[] OfStripes(IReadOnlyList<(Demand Demand, string? Draw)> runs, bool areSeparate)
    {
        var names = !areSeparate && runs.All(run => run.Draw is null)
            ? Ranks([.. runs.Select(run => run.Demand)])
            : [.. runs.Select((run, index) => run.Draw ?? NameOf(null, index))];
        return Linked([.. runs.Zip(names, (run, name) => (run.Demand.Im, areSeparate ? $"{name} at {run.Demand.Im:R}" : name))]);
    }

    // A smaller stripe spreads its runs evenly over the ranks of the largest. Runs at intensities of their own are no stripes.
    private static string[] Ranks(IReadOnlyList<Demand> runs)
    {
        string[] names = [.. runs.Select((_, index) => NameOf(null, index))];
        var stripes = runs.Index().GroupBy(run => run.Item.Im).Where(stripe => stripe.Count() > 1).ToList();
        if (stripes.Count < 2 || runs.DistinctBy(run => run.Im).Count() > runs.Count / 2)
        {
            return names;
        }

        var largest = stripes.Max(stripe => stripe.Count());
        foreach (var stripe in stripes)
        {
            var rising = stripe.OrderBy(run => run.Item.Ending != Ending.Stood).ThenBy(run => run.Item.Edp).ToList();
            foreach (var (rank, run) in rising.Index())
            {
                names[run.Index] = DrawOfRank((int)((rank + 0.5) * largest / rising.Count), largest);
            }
        }

        return names;
    }

    // Unnamed records may also be the components of pairs, which in recorded sets raise a variance by up to about a half.
    // Drawing two neighbours in every four ranks together does the same.
    private static string DrawOfRank(int rank, int ranks) => (rank % 4) switch
    {
        1 when rank + 1 < ranks => $"rank {rank:D9}{TwoRanks}",
        2 => DrawOfRank(rank - 1, ranks),
        _ => $"rank {rank:D9}",
    };

    // Stripes that are linked by a shared record are one set. Any other is a set of its own, unless it is a single run.
    private static Origin[] Linked(IReadOnlyList<(double Im, string Record)> runs)
    {
        var setOf = runs.Select(run => run.Im).Distinct().Order().Index().ToDictionary(stripe => stripe.Item, stripe => stripe.Index);
        foreach (var draw in runs.GroupBy(run => run.Record, run => run.Im).Where(draw => draw.Count() > 1))
        {
            var joined = draw.Select(im => setOf[im]).ToHashSet();
            foreach (var im in joined.Count > 1 ? setOf.Keys.Where(im => joined.Contains(setOf[im])).ToList() : [])
            {
                setOf[im] = joined.Min();
            }
        }

        var sizes = runs.CountBy(run => setOf[run.Im]).ToDictionary();
        return [.. runs.Select(run => new Origin(sizes[setOf[run.Im]] > 1 ? $"stripe {setOf[run.Im]}" : "", run.Record))];
    }
}
