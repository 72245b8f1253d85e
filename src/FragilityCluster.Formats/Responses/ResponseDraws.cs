using FragilityCluster.GroundMotion;
using FragilityCluster.Risk.Samples;

namespace FragilityCluster.Formats.Responses;

/// <summary>The components of a recording are one draw. Without a column that says so, they are found by their names.</summary>
internal static class ResponseDraws
{
    /// <summary>A function from the name of a record in these rows to its draw.</summary>
    public static Func<string?, string?> ByRecord(IReadOnlyList<ResponseRow> rows)
    {
        Dictionary<string, string> pairs = [];
        foreach (var row in rows.Where(row => row is { Record: not null, Pair: not null }))
        {
            pairs.TryAdd(row.Record!, row.Pair!);
        }

        var names = rows.SelectMany(row => new[] { row.Record, row.Mainshock }).OfType<string>().Distinct();
        foreach (var (_, x, y) in pairs.Count == 0 ? RecordPairing.ByPlainMarks(names).Pairs : [])
        {
            pairs[x] = pairs[y] = x;
        }

        return record => record is null ? null
            : pairs.TryGetValue(record, out var pair) ? Origin.NameOfPair(pair)
            : Origin.NameOf(record, 0);
    }

    /// <summary>The record or the pair that each row stands on, or null if it names neither.</summary>
    public static string?[] OfEach(IReadOnlyList<ResponseRow> rows)
    {
        var drawOf = ByRecord(rows);
        return [.. rows.Select(row => row.Pair is { } pair ? Origin.NameOfPair(pair) : drawOf(row.Record))];
    }
}
