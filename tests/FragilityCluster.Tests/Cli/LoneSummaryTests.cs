using FragilityCluster.Tests.Support;

namespace FragilityCluster.Tests.Cli;

// The six capacities have the mean 0.508333, the geometric mean 0.485905, the median 0.48 and the sum 3.05.
public sealed class LoneSummaryTests : IDisposable
{
    private const string Numbered = "record,Sa\nGM1,0.31\nGM2,0.52\nGM3,0.44\nGM4,0.78\nGM5,0.39\nGM6,0.61\n";
    private const string Named = "record,Sa\nKobe,0.31\nDuzce,0.52\nHector,0.44\nLanders,0.78\nManjil,0.39\nFriuli,0.61\n";
    private const string Bare = "capacity\n0.31\n0.52\n0.44\n0.78\n0.39\n0.61\n";

    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData(Numbered + "Mittel,0.51", "'Mittel' is the mean")]
    [InlineData(Numbered + "Geom.,0.486", "'Geom.' is the geometric mean")]
    [InlineData(Numbered + "Zentralwert,0.48", "'Zentralwert' is the median")]
    [InlineData(Named + "Gesamt,3.05", "'Gesamt' is the sum")]
    [InlineData(Named + "Mittel,0.508333", "'Mittel' is the mean")]
    [InlineData(Bare + "0.48590473", "the last capacity is the geometric mean")]
    public async Task A_capacity_that_surely_sums_up_the_others_is_left_out(string table, string finding)
    {
        var outcome = await FitAsync(table);

        Assert.Contains($"data.csv:8: warning: {finding} of the records before it, so it is left out", outcome.Error);
        Assert.Equal("6", outcome.Rows[0]["n"]);
        Close.To(0.485905, outcome.Rows[0].Number("median"), 1e-5);
    }

    [Theory]
    [InlineData(Numbered + "GM7,0.51")]
    [InlineData(Named + "Kocaeli,0.48")]
    [InlineData(Bare + "0.51")]
    [InlineData("capacity\n0.3046875\n0.5234375\n0.4296875\n0.7734375\n0.3984375\n0.6171875\n0.5078125")]
    public async Task A_capacity_that_may_agree_by_chance_is_fitted_with_a_warning(string table)
    {
        var outcome = await FitAsync(table);

        Assert.Contains("That may be chance", outcome.Error);
        Assert.Equal("7", outcome.Rows[0]["n"]);
    }

    [Theory]
    [InlineData(Numbered + "Kobe,0.55")]
    [InlineData("record,limit_state,capacity\na,x,1\nb,x,2\nc,x,4\nd,x,5\ne,x,3\na,y,2\nb,y,3\nc,y,6\nd,y,7\ne,y,8")]
    public async Task A_record_that_does_not_agree_in_every_limit_state_brings_no_warning(string table) =>
        Assert.DoesNotContain("before it", (await FitAsync(table)).Succeeded().Error);

    [Fact]
    public async Task A_summary_with_further_unnumbered_rows_is_refused() =>
        Assert.Contains("'Mittel' is the mean", (await FitAsync(Numbered + "Mittel,0.51\nKleinster,0.31")).EndedWith(2).Error);

    public void Dispose() => _scratch.Dispose();

    private Task<Outcome> FitAsync(string table) =>
        Fragility.RunAsync("fit", _scratch.Write("data.csv", table), "--fit", "moments", "--uncertainty", "none", "--format", "csv");
}
