using System.Text.RegularExpressions;
using FragilityCluster.Campaigns.Structures;
using FragilityCluster.Formats.Selection;

namespace FragilityCluster.Campaigns.Results;

/// <summary>A warning, with what it is about, so that no code needs to read its words.</summary>
internal sealed partial record Notice(NoticeKind Kind, string Text)
{
    /// <summary>The cure for partial results that no cluster is working on.</summary>
    public const string RunAgain = "Run the campaign again.";

    private const int MinRecords = 10;

    public static Notice Simulated { get; } = new(
        NoticeKind.Simulated,
        "The records are simulated: they vary less than real ones, so beta is too small. Use recorded motions for decisions.");

    public static Notice MatchedToMean { get; } = new(NoticeKind.MatchedToMean, MatchedRecords.Warning);

    /// <summary>Two warnings have one topic if they say the same of different numbers.</summary>
    public (NoticeKind Kind, string Wording) Topic() => (Kind, Number().Replace(Text, ""));

    /// <summary>A method's doubt of its own results.</summary>
    public static Notice Doubt(string text) => new(NoticeKind.Doubt, text);

    /// <summary>The warning that so few records deserve, if any. A pair is one draw, so it counts once.</summary>
    public static Notice[] IfFewRecords(int singles, int pairs)
    {
        var held = (singles, pairs) switch
        {
            (_, 0) => Counted(singles, "record"),
            (0, _) => $"{Counted(pairs, "pair")} of records",
            _ => $"{Counted(pairs, "pair")} of records and {Counted(singles, "single record")}",
        };
        return singles + pairs >= MinRecords ? [] : [Doubt($"The set has only {held}, so the estimate is rough. Use 20 or more.")];
    }

    /// <summary>The same for the entries of a campaign's set, which are pairs if the model takes pairs.</summary>
    public static Notice[] IfFewRecords(int entries, Model model) =>
        model.Traits.NeedsPair ? IfFewRecords(singles: 0, entries) : IfFewRecords(entries, pairs: 0);

    private static string Counted(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    [GeneratedRegex(@"\d[\d.E+-]*")]
    private static partial Regex Number();
}

/// <summary>The kinds of warning, in the order in which a report lists them.</summary>
internal enum NoticeKind
{
    /// <summary>Some results are missing.</summary>
    Partial,

    Simulated,

    /// <summary>A fit has no curve.</summary>
    NoEstimate,

    MatchedToMean,

    Doubt,

    /// <summary>It only says that the parts of a total have warnings.</summary>
    Inherited,
}
