using OxyPlot;
using Points = System.Collections.Generic.IEnumerable<(double X, double Y)>;

namespace FragilityCluster.Reporting.Charts;

/// <summary>
/// What a chart shows. A page draws it from <see cref="ChartJson"/>, and <see cref="ToSvg"/> draws it as a file. Later marks lie over
/// earlier ones, and points that an axis cannot hold are left out.
/// </summary>
internal sealed class Chart(string title, Scale x, Scale y)
{
    private const byte BandOpacity = 36;

    // Lines that are nearer than this share of an axis, which is about a pixel, look like one.
    private const double Indistinct = 0.003;

    private readonly List<Mark> _marks = [];

    public string Title => title;

    public Scale X => x;

    public Scale Y => y;

    /// <summary>The size of the file's drawing is in pixels. A page chooses its own.</summary>
    public int Width { get; init; } = 460;

    public int Height { get; init; } = 350;

    public bool IsEmpty => _marks.TrueForAll(mark => mark.IsGuide || mark.IsEmpty);

    public Chart Line(Points points, OxyColor colour, string? label = null, double width = 2, bool dashed = false) =>
        Lines([points], colour, label, width, dashed);

    /// <summary>Adds many lines of one kind.</summary>
    public Chart Lines(IEnumerable<Points> lines, OxyColor colour, string? label = null, double width = 0.7, bool dashed = false) =>
        Add(new(MarkKind.Line, [.. lines.Select(Held)], colour, label) { Size = width, IsDashed = dashed });

    /// <summary>Adds the area between two lines, in a tint of the colour.</summary>
    public Chart Band(Points lower, Points upper, OxyColor colour, string? label = null) =>
        Add(new(MarkKind.Band, [Held(lower), Held(upper)], OxyColor.FromAColor(BandOpacity, colour), label));

    public Chart Dots(Points points, OxyColor colour, string? label = null, double radius = 2.2) =>
        Add(new(MarkKind.Dots, [Held(points)], colour, label) { Size = radius });

    /// <summary>Adds dots that each have a name.</summary>
    public Chart NamedDots(IEnumerable<NamedPoint> points, OxyColor colour, string? label = null, double radius = 2.2) =>
        AddNamed(new(MarkKind.Dots, [], colour, label) { Size = radius }, points);

    /// <summary>Adds crosses, each with its name written beside it.</summary>
    public Chart Crosses(IEnumerable<NamedPoint> points, OxyColor colour, string? label = null) =>
        AddNamed(new(MarkKind.Crosses, [], colour, label) { Size = 3 }, points);

    /// <summary>Adds a dashed line across the chart, at a value of x.</summary>
    public Chart MarkX(double at, OxyColor colour, string? label = null) =>
        Add(new(MarkKind.Rule, x.Holds(at) ? [[(at, 0)]] : [], colour, label) { Size = 1.2, IsDashed = true });

    /// <summary>Shades a range of x.</summary>
    public Chart Shade(double from, double to, string label) =>
        Add(new(MarkKind.Shade, [[(from, 0), (to, 0)]], OxyColor.FromAColor(BandOpacity, Palette.Orange), label));

    /// <summary>Names each path of the last mark.</summary>
    public Chart Named(params IEnumerable<string> names)
    {
        _marks[^1] = _marks[^1] with { Names = [.. names] };
        return this;
    }

    /// <summary>Lets a comparison of structures take the last mark: for one limit state, or for any.</summary>
    public Chart Compared(string limitState = "")
    {
        _marks[^1] = _marks[^1] with { ComparedFor = limitState };
        return this;
    }

    /// <summary>Returns a whole SVG document, which may also stand in an HTML page.</summary>
    public string ToSvg() => ChartSvg.Of(this);

    /// <summary>Settles the axes' ends, and gives the marks that show anything. A hidden line is named with the one over it.</summary>
    public ChartLayout Lay()
    {
        var marks = _marks.FindAll(mark => !mark.IsEmpty);
        var across = x.Around(Extremes(marks, point => point.X));
        var up = y.Around(Extremes(marks.Where(mark => !mark.IsGuide), point => point.Y));
        for (var under = 0; under < marks.Count; under++)
        {
            var over = marks.FindLastIndex(mark => Hides(mark, marks[under], across, up));
            if (over > under)
            {
                var hidden = marks.Index().Where(mark => mark.Index < over && Hides(marks[over], mark.Item, across, up)).ToList();
                var labels = hidden.Select(mark => mark.Item.Label).Append(marks[over].Label);
                marks[over] = marks[over] with { Label = string.Join(" = ", labels) };
                foreach (var (index, mark) in hidden)
                {
                    marks[index] = mark with { Label = null };
                }
            }
        }

        return new(across, up, marks);
    }

    private static IEnumerable<double> Extremes(IEnumerable<Mark> marks, Func<(double X, double Y), double> coordinate)
    {
        foreach (var path in marks.SelectMany(mark => mark.Paths).Where(path => path.Length > 0))
        {
            var min = double.PositiveInfinity;
            var max = double.NegativeInfinity;
            foreach (var point in path)
            {
                var value = coordinate(point);
                min = Math.Min(min, value);
                max = Math.Max(max, value);
            }

            yield return min;
            yield return max;
        }
    }

    private static bool Hides(Mark over, Mark under, Extent across, Extent up)
    {
        if (over is not { Kind: MarkKind.Line or MarkKind.Rule or MarkKind.Dots, Label: not null, Paths: [var top] }
            || under is not { Label: not null, Paths: [var bottom] }
            || (over.Kind, over.IsDashed, top.Length) != (under.Kind, under.IsDashed, bottom.Length))
        {
            return false;
        }

        return top.Zip(bottom).All(pair => Math.Abs(across.ShareAt(pair.First.X) - across.ShareAt(pair.Second.X)) < Indistinct
            && (over.IsGuide || Math.Abs(up.ShareAt(pair.First.Y) - up.ShareAt(pair.Second.Y)) < Indistinct));
    }

    private (double X, double Y)[] Held(Points points) => [.. points.Where(point => x.Holds(point.X) && y.Holds(point.Y))];

    private Chart AddNamed(Mark style, IEnumerable<NamedPoint> points)
    {
        var held = points.Where(point => x.Holds(point.X) && y.Holds(point.Y)).ToList();
        return Add(style with
        {
            Paths = held.ConvertAll(point => new[] { (point.X, point.Y) }),
            Names = held.ConvertAll(point => point.Name),
        });
    }

    private Chart Add(Mark mark)
    {
        _marks.Add(mark);
        return this;
    }
}

internal readonly record struct NamedPoint(double X, double Y, string Name);

/// <summary>A chart that is ready to draw.</summary>
internal sealed record ChartLayout(Extent Across, Extent Up, IReadOnlyList<Mark> Marks);
