using System.Runtime.CompilerServices;
using FragilityCluster.Formats.Tables;

namespace FragilityCluster.Campaigns.Results;

internal enum ColumnType
{
    Number,

    /// <summary>Text, even where it looks like a number.</summary>
    Text,

    /// <summary>The text true or false.</summary>
    Flag,
}

internal sealed record Column(string Name, ColumnType Type);

/// <summary>The names by which a table's rows are known to belong to a case.</summary>
internal readonly record struct CaseLabel(string? Analysis, string? Structure, string? Site, string? FromState);

/// <summary>A result table's name and columns. CSV and Parquet both follow from them.</summary>
internal abstract class TableSpec(string fileName)
{
    public string FileName => fileName;

    public abstract IReadOnlyList<Column> Columns { get; }
}

/// <summary>A table whose rows are of one type. Each call that adds a column returns a new table.</summary>
internal sealed class TableSpec<TRow>(string fileName) : TableSpec(fileName)
{
    public override IReadOnlyList<Column> Columns => field ??= Array.ConvertAll(Sources, source => source.Column);

    private Source[] Sources { get; init; } = [];

    /// <summary>Adds the columns <c>analysis</c> and <c>structure</c>.</summary>
    public TableSpec<TRow> AnalysisAndStructure() =>
        Label("analysis", label => label.Analysis).Label("structure", label => label.Structure);

    /// <summary>Adds the column <c>site</c>, which is filled if the case's runs depend on one.</summary>
    public TableSpec<TRow> Site() => Label("site", label => label.Site);

    /// <summary>Adds the column <c>from_state</c>, which is filled if the case starts damaged.</summary>
    public TableSpec<TRow> FromState() => Label("from_state", label => label.FromState);

    public TableSpec<TRow> Text(string name, Func<TRow, string?> value) => Add(new(new(name, ColumnType.Text)) { Text = value });

    public TableSpec<TRow> Number(string name, Func<TRow, double?> value) => Add(new(new(name, ColumnType.Number)) { Number = value });

    /// <summary>Adds a column for each name.</summary>
    public TableSpec<TRow> Numbers(IEnumerable<string> names, Func<TRow, string, double?> value) =>
        names.Aggregate(this, (table, name) => table.Number(name, row => value(row, name)));

    public TableSpec<TRow> Flag(string name, Func<TRow, bool?> value) => Add(new(new(name, ColumnType.Flag))
    {
        Text = row => value(row) switch
        {
            true => "true",
            false => "false",
            null => null,
        },
    });

    /// <summary>Gives the table a case's rows. They are computed only when they are read.</summary>
    public TableRows With(IEnumerable<TRow> rows) => new TableRows<TRow>(this, rows);

    /// <summary>The cells of one row.</summary>
    public Cell[] Cells(CaseLabel label, TRow row) => Array.ConvertAll(
        Sources, source => new Cell(source.OfCase?.Invoke(label) ?? source.Text?.Invoke(row), source.Number?.Invoke(row)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(IRowWriter writer, CaseLabel label, IEnumerable<TRow> rows)
    {
        var sources = Sources;
        var cells = Array.ConvertAll(sources, source => (Cell)source.OfCase?.Invoke(label));
        foreach (var row in rows)
        {
            for (var column = 0; column < cells.Length; column++)
            {
                if (sources[column].Number is { } number)
                {
                    cells[column] = number(row);
                }
                else if (sources[column].Text is { } text)
                {
                    cells[column] = text(row);
                }
            }

            writer.Row(cells);
        }
    }

    private TableSpec<TRow> Label(string name, Func<CaseLabel, string?> value) => Add(new(new(name, ColumnType.Text)) { OfCase = value });

    private TableSpec<TRow> Add(Source source) => new(FileName) { Sources = [.. Sources, source] };

    // A column's cell comes from one of the three: the case, or the row's text or number.
    private sealed record Source(Column Column)
    {
        public Func<CaseLabel, string?>? OfCase { get; init; }

        public Func<TRow, string?>? Text { get; init; }

        public Func<TRow, double?>? Number { get; init; }
    }
}

/// <summary>Some rows of a table, of whatever type.</summary>
internal abstract record TableRows(TableSpec Table)
{
    public abstract void Write(IRowWriter writer, CaseLabel label);
}

internal sealed record TableRows<TRow>(TableSpec<TRow> Spec, IEnumerable<TRow> Rows) : TableRows(Spec)
{
    public override void Write(IRowWriter writer, CaseLabel label) => Spec.Write(writer, label, Rows);
}
