using System.Buffers;
using System.Text;
using System.Text.Json;
using FragilityCluster.Formats.Text;

namespace FragilityCluster.Reporting.Charts;

/// <summary>Writes a chart as the data that <c>charts.js</c> draws. Every &lt; is escaped, so the text may stand in a page.</summary>
internal static class ChartJson
{
    private static readonly double[] PowersOfTen = [.. Enumerable.Range(0, 23).Select(power => Math.Pow(10, power))];

    /// <param name="chart">The chart.</param>
    /// <param name="tolerance">A line's points are left out where that moves it by less than this share of an axis.</param>
    public static string Of(Chart chart, double tolerance)
    {
        var layout = chart.Lay();
        var bytes = new ArrayBufferWriter<byte>(4096);
        using var json = new Utf8JsonWriter(bytes, new() { SkipValidation = true });
        json.WriteStartObject();
        json.WriteString("title", chart.Title);
        WriteAxis(json, "x", chart.X, layout.Across);
        WriteAxis(json, "y", chart.Y, layout.Up);
        json.WriteStartArray("marks");
        foreach (var mark in layout.Marks)
        {
            json.WriteStartObject();
            WriteStyle(json, mark);
            json.WriteStartArray("paths");
            foreach (var path in mark.Paths)
            {
                var isThinned = tolerance > 0 && mark.Kind is MarkKind.Line or MarkKind.Band;
                WritePath(json, isThinned ? Simplified(path, layout, tolerance) : path, chart);
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        json.WriteEndArray();
        json.WriteEndObject();
        json.Flush();
        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    /// <summary>The double nearest to a value's first significant digits, which therefore prints as just those.</summary>
    public static double Rounded(double value, int digits)
    {
        var decimals = value == 0 ? 0 : digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(value)));
        if (Math.Abs(decimals) >= PowersOfTen.Length)
        {
            return value;
        }

        var scale = PowersOfTen[Math.Abs(decimals)];
        return decimals >= 0 ? Math.Round(value * scale) / scale : Math.Round(value / scale) * scale;
    }

    private static void WriteAxis(Utf8JsonWriter json, string name, Scale scale, Extent extent)
    {
        json.WriteStartObject(name);
        json.WriteString("title", scale.Title);
        json.WriteNumber("from", Rounded(extent.From, scale.Digits + 1));
        json.WriteNumber("to", Rounded(extent.To, scale.Digits + 1));
        if (scale.IsLog)
        {
            json.WriteBoolean("log", true);
        }

        if (scale.IsWhole)
        {
            json.WriteBoolean("whole", true);
        }

        WriteTexts(json, "names", scale.Names);
        json.WriteEndObject();
    }

    private static void WriteStyle(Utf8JsonWriter json, Mark mark)
    {
        json.WriteString("kind", mark.Kind.ToString());
        json.WriteString("colour", Palette.Hex(mark.Colour) + (mark.Colour.A == byte.MaxValue ? "" : $"{mark.Colour.A:x2}"));
        json.WriteNumber("size", mark.Size);
        if (mark.IsDashed)
        {
            json.WriteBoolean("dashed", true);
        }

        if (mark.Label is not null)
        {
            json.WriteString("label", mark.Label);
        }

        if (mark.ComparedFor is not null)
        {
            json.WriteString("compared", mark.ComparedFor);
        }

        WriteTexts(json, "names", mark.Names);
    }

    private static void WriteTexts(Utf8JsonWriter json, string name, IReadOnlyList<string>? texts)
    {
        if (texts is null)
        {
            return;
        }

        json.WriteStartArray(name);
        foreach (var text in texts)
        {
            json.WriteStringValue(text);
        }

        json.WriteEndArray();
    }

    // A path is all its x and then all its y. Paths often share their x, which then compress well.
    private static void WritePath(Utf8JsonWriter json, (double X, double Y)[] path, Chart chart)
    {
        Span<char> text = stackalloc char[ShortestDecimal.Longest];
        json.WriteStartArray();
        foreach (var point in path)
        {
            WriteNumber(json, Rounded(point.X, chart.X.Digits), text);
        }

        foreach (var point in path)
        {
            WriteNumber(json, Rounded(point.Y, chart.Y.Digits), text);
        }

        json.WriteEndArray();
    }

    private static void WriteNumber(Utf8JsonWriter json, double number, Span<char> text) =>
        json.WriteRawValue(text[..ShortestDecimal.Write(number, text)], skipInputValidation: true);

    // The algorithm of Douglas and Peucker, on the chart's own axes. The points that remain are unchanged.
    private static (double X, double Y)[] Simplified((double X, double Y)[] path, ChartLayout layout, double tolerance)
    {
        if (path.Length < 3)
        {
            return path;
        }

        var drawn = Array.ConvertAll(path, point => (X: layout.Across.ShareAt(point.X), Y: layout.Up.ShareAt(point.Y)));
        List<(double X, double Y)> kept = [path[0]];
        KeepBetween(0, path.Length - 1);
        return [.. kept];

        void KeepBetween(int first, int last)
        {
            var furthest = -1;
            var maxSquare = tolerance * tolerance;
            for (var index = first + 1; index < last; index++)
            {
                var square = SquaredDistance(drawn[index], drawn[first], drawn[last]);
                if (square > maxSquare)
                {
                    furthest = index;
                    maxSquare = square;
                }
            }

            if (furthest < 0)
            {
                kept.Add(path[last]);
                return;
            }

            KeepBetween(first, furthest);
            KeepBetween(furthest, last);
        }
    }

    // The distance is to the segment and not to its line, since an IDA curve may turn back.
    private static double SquaredDistance((double X, double Y) point, (double X, double Y) start, (double X, double Y) end)
    {
        var run = end.X - start.X;
        var rise = end.Y - start.Y;
        var length = (run * run) + (rise * rise);
        var along = length == 0 ? 0 : Math.Clamp((((point.X - start.X) * run) + ((point.Y - start.Y) * rise)) / length, 0, 1);
        var right = point.X - start.X - (along * run);
        var above = point.Y - start.Y - (along * rise);
        return (right * right) + (above * above);
    }
}
