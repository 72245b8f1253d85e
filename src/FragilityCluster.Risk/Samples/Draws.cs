namespace FragilityCluster.Risk.Samples;

/// <summary>
/// The independent draws behind a sample, numbered by set and then by name. A replication draws as many again from each set,
/// so every structure under one set gets the same records, whatever the order of its rows.
/// </summary>
/// <remarks>
/// Observations that stand on the same draws share a cell. With crossed factors a replication takes a cell as often as the product of
/// its draws' counts (Owen's pigeonhole bootstrap). Without them, cells and draws are the same.
/// </remarks>
internal sealed class Draws
{
    private static Tuple<Origin[], Draws>? _last;

    private readonly (int[] Draws, int Model)[] _cells;
    private readonly Origin[] _origins;

    public Draws(IReadOnlyList<Origin> origins)
    {
        Origin[] cells =
            [.. origins.Distinct().OrderBy(one => one.Set, StringComparer.Ordinal).ThenBy(one => one.Record, StringComparer.Ordinal)];
        (string Set, string Name)[] draws =
        [
            .. cells.SelectMany(cell => cell.Factors).Distinct()
                .OrderBy(one => one.Set, StringComparer.Ordinal).ThenBy(one => one.Name, StringComparer.Ordinal),
        ];
        var numbers = draws.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var places = cells.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        _cells = Array.ConvertAll(cells, cell => (cell.Factors.Select(draw => numbers[draw]).ToArray(), cell.Model));
        _origins = cells;
        Of = [.. origins.Select(origin => places[origin])];
        Sets = [.. draws.GroupBy(draw => draw.Set).Select(set => (set.Key, numbers[set.First()], set.Count()))];
        Names = draws;
        AreCrossed = Array.Exists(cells, cell => cell.Mainshock is not null || cell.Model > 0);
    }

    /// <summary>Each draw, by its set and its name there.</summary>
    public IReadOnlyList<(string Set, string Name)> Names { get; }

    public int Count => Names.Count;

    /// <summary>Whether records are crossed with mainshocks or models.</summary>
    public bool AreCrossed { get; }

    /// <summary>The cell of each observation.</summary>
    public int[] Of { get; }

    public IReadOnlyList<(string Name, int First, int Count)> Sets { get; }

    /// <summary>Every cell once.</summary>
    public int[] Once => Array.ConvertAll(_cells, _ => 1);

    /// <summary>For each model that takes all records, its cells once and no others.</summary>
    public IEnumerable<int[]> ByModel => _cells.Select(cell => cell.Model).Where(model => model > 0).Distinct().Order()
        .Select(model => Array.ConvertAll(_cells, cell => cell.Model == model ? 1 : 0));

    /// <summary>As the constructor, but the last is kept: a portfolio's structures all stand on the same records.</summary>
    public static Draws Behind(IReadOnlyList<Origin> origins) =>
        (_last is { } last && last.Item1.SequenceEqual(origins) ? last : _last = new([.. origins], new(origins))).Item2;

    /// <summary>Observations that are all drawn apart, from one set.</summary>
    public static Draws Independent(int count) => new([.. Enumerable.Range(0, count).Select(index => new Origin("", $"{index:D9}"))]);

    /// <summary>The single records and the pairs behind it, mainshocks among them.</summary>
    public (int Singles, int Pairs) CountRecords() =>
        Origin.CountRecords(_origins.SelectMany(origin => new[] { origin.Record, origin.Mainshock?.Name }).OfType<string>());

    /// <summary>A function from a replication's number to how often it takes each cell.</summary>
    public Func<int, int[]> Resampler(long seed)
    {
        var streams = Sets.Select(set => (Name: RandomStream.Name(seed, $"bootstrap {set.Name}"), set.First, set.Count)).ToArray();
        return replication =>
        {
            var times = new int[Count];
            foreach (var (name, first, count) in streams)
            {
                var random = new RandomStream(name, replication);
                for (var i = 0; i < count; i++)
                {
                    times[first + random.Index(count)]++;
                }
            }

            return AreCrossed ? Array.ConvertAll(_cells, cell => Product(cell.Draws, times)) : times;
        };
    }

    /// <summary>
    /// As <see cref="Resampler"/>, but each draw is taken a Poisson number of times that follows from its name alone. Samples that
    /// share only some of their records then still give each record one weight, so results that stand on them can be added.
    /// </summary>
    public Func<int, int[]> WeightsByName(long seed)
    {
        ulong[] streams = [.. Names.Select(draw => RandomStream.Name(seed, $"weight {draw.Set} {draw.Name}"))];
        return replication =>
        {
            var times = Array.ConvertAll(streams, name => new RandomStream(name, replication).UnitPoisson());
            return Array.ConvertAll(_cells, cell => Product(cell.Draws, times));
        };
    }

    /// <summary>Every cell once, but for those that stand on the draw of this name, if it has one.</summary>
    public int[] Without((string Set, string Name) draw) => Without(Names.ToList().IndexOf(draw));

    /// <summary>Every cell once, but for those that stand on one draw.</summary>
    public int[] Without(int draw) => Array.ConvertAll(_cells, cell => cell.Draws.Contains(draw) ? 0 : 1);

    /// <summary>Each observation as many times as its cell is taken.</summary>
    public T[] Repeat<T>(IReadOnlyList<T> observations, int[] times)
    {
        List<T> taken = new(observations.Count);
        for (var i = 0; i < observations.Count; i++)
        {
            for (var copy = 0; copy < times[Of[i]]; copy++)
            {
                taken.Add(observations[i]);
            }
        }

        return [.. taken];
    }

    private static int Product(int[] draws, int[] times)
    {
        var product = 1;
        foreach (var draw in draws)
        {
            product *= times[draw];
        }

        return product;
    }
}
