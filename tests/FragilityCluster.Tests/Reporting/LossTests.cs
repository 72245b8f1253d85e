using FragilityCluster.Tests.Campaigns;
using FragilityCluster.Tests.Support;
using FragilityCluster.Workflow.Store;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace FragilityCluster.Tests.Reporting;

public sealed class LossTests : IDisposable
{
    private const string Ida = "method: ida, im: Sa(0.5), runs: 8, fit: moments", Ratios = "{light: {mean: 0.1, cov: 0.5}, heavy: 0.4}";

    private readonly StagedCampaign _campaign = new(records: 12);

    [Fact]
    public async Task The_vulnerability_and_the_annual_loss_are_those_of_the_closed_forms()
    {
        await Valued(Ratios, 1000, 3000).Submit(Ida).FinishAsync();

        var fits = _campaign.Table("fragility.csv").FindAll(row => row["structure"] == "stiff");
        var rates = fits.ConvertAll(fit => 1e-4 * Math.Pow(fit.Number("median"), -3) * Math.Exp(4.5 * Math.Pow(fit.Number("beta"), 2)));
        var losses = _campaign.Table("losses.csv");
        Close.To(1000 * ((0.1 * rates[0]) + (0.3 * rates[1]) + (0.6 * rates[2])), losses[0].Number("aal"), 1e-9);
        Assert.All(_campaign.Table("vulnerability.csv").Where(row => row["structure"] == "stiff"), row =>
        {
            var p = fits.ConvertAll(fit => LogNormal.CDF(Math.Log(fit.Number("median")), fit.Number("beta"), row.Number("im")));
            var mean = (0.1 * (p[0] - p[1])) + (0.4 * (p[1] - p[2])) + p[2];
            var square = (((0.1 * 0.1) + (0.05 * 0.05)) * (p[0] - p[1])) + (0.16 * (p[1] - p[2])) + p[2];
            Assert.Equal(mean, row.Number("mean"), 1e-4);
            Assert.Equal(square - (mean * mean), Math.Pow(row.Number("sd"), 2), 1e-4);
        });
        var total = _campaign.Table("portfolio.csv").Single();
        Assert.Equal(("", "2", "4000"), (total["site"], total["structures"], total["value"]));
        Close.To(losses.Sum(row => row.Number("aal")), total.Number("aal"), 1e-12);
    }

    [Fact]
    public async Task The_portfolios_spread_is_that_of_the_same_records_drawn_for_every_building()
    {
        await Valued("{light: 1, heavy: 1}", 1000, 3000).Submit($"{Ida}, uncertainty: bootstrap, replications: 300, write: replications")
            .FinishAsync();

        var rates = _campaign.Table("replications.csv").Where(row => row["limit_state"] == "light")
            .ToLookup(row => row["structure"], row => row.Number("rate"));
        double[] sums = [.. rates["stiff"].Zip(rates["soft"], (stiff, soft) => (1000 * stiff) + (3000 * soft))];
        var (total, first) = (_campaign.Table("portfolio.csv")[0], _campaign.Table("losses.csv")[0]);
        Close.To(sums.StandardDeviation() / sums.Mean(), total.Number("cov"), 1e-5);
        Assert.InRange(total.Number("aal"), total.Number("aal_p05"), total.Number("aal_p95"));
        Assert.All(["p05", "p95"], end => Close.To(_campaign.Table("rates.csv")[0].Number(end), first.Number($"aal_ratio_{end}"), 2e-3));
    }

    [Fact]
    public async Task Many_like_buildings_are_no_surer_than_one()
    {
        var (header, row) = (Study.Buildings.Split('\n')[0], Study.Buildings.Split('\n')[1]);
        _campaign.Study.Files.Write("buildings.csv", string.Join('\n', Enumerable.Range(0, 9).Select(copy => copy + row).Prepend(header)));

        await Valued(Ratios).Submit(Ida).FinishAsync();

        var (one, all) = (_campaign.Table("losses.csv")[0], _campaign.Table("portfolio.csv")[0]);
        Assert.All(
            ["aal_ratio", "cov", "aal_ratio_p05", "aal_ratio_p95"], column => Close.To(one.Number(column), all.Number(column), 1e-6));
        Assert.Equal(("9", ""), (all["structures"], all["aal"]));
    }

    [Fact]
    public async Task A_rows_number_counts_its_buildings()
    {
        Valued(Ratios, 1000, 3000).Study.Edit("buildings.csv", "id,", "id,number,").Edit("buildings.csv", "stiff,", "stiff,40,")
            .Edit("buildings.csv", "soft,", "soft,2.5,");

        await _campaign.Submit(Ida).FinishAsync();

        var ratios = _campaign.Table("losses.csv").ConvertAll(row => row.Number("aal_ratio"));
        var total = _campaign.Table("portfolio.csv").Single();
        Close.To((40 * 1000 * ratios[0]) + (2.5 * 3000 * ratios[1]), total.Number("aal"), 1e-12);
        Assert.Equal(("2", "42.5", "47500"), (total["structures"], total["number"], total["value"]));
    }

    [Fact]
    public async Task A_column_that_numbers_the_rows_is_not_taken_for_a_count()
    {
        var rows = Enumerable.Range(1, 4).Select(row => $"b{row},{row},0.01,0.2,0.1,0.25,0.02,0.05\n");
        _campaign.Study.Files.Write("buildings.csv", "id,number,d1,a1,d2,a2,light,heavy\n" + string.Concat(rows));

        Assert.Contains("seems only to number the rows", (await Fragility.RunAsync("check", _campaign.Study.Campaign)).EndedWith(2).Error);
    }

    [Theory]
    [InlineData("mean")]
    [InlineData("pooled")]
    public async Task A_class_of_identical_buildings_is_fitted_once_and_loses_what_they_do_at_their_own_sites(string rule)
    {
        const string Spring = "0.008,0.3,0.03,0.34,0.09,0.1,0.015,0.05";
        var study = Valued(Ratios).Study;
        study.Files.Write("village.csv", Study.Hazard(5e-4));
        study.Files.Write("buildings.csv", $"""
            id,taxonomy,lon,lat,number,value,d1,a1,d2,a2,d3,a3,light,heavy
            a,frame,10.01,45,3,100,{Spring}
            b,frame,11.01,45,5,200,{Spring}
            c,frame,10.02,45,1,700,{Spring}
            """);
        study.Edit(
            "campaign.yaml", "hazard.csv}", "hazard.csv, lon: 10, lat: 45}\n  - {id: village, hazard: village.csv, lon: 11, lat: 45}");
        var apart = await _campaign.Submit(Ida).FinishAsync();
        var expected = _campaign.Table("portfolio.csv").Single();
        using (var snapshot = _campaign.Store.Results.Snapshot(_campaign.Stored.Id))
        {
            // Twelve curves, and a fit at each of the two sites.
            Assert.Equal(12 + 2, snapshot.Outline(_ => false).DistinctBy(row => row.Task.Key).Count());
        }

        Assert.Equal(3 * apart.RunsComputed, _campaign.Table("runs.csv").Count);

        study.Edit("campaign.yaml", "    limit_states:", $"    by_taxonomy: {rule}\n    limit_states:");
        await _campaign.Submit(Ida).FinishAsync();

        var total = _campaign.Table("portfolio.csv").Single();
        Close.To(expected.Number("aal"), total.Number("aal"), 1e-6);
        Assert.Equal(("", "1", "9", "2000"), (total["site"], total["structures"], total["number"], total["value"]));
        Assert.Equal(
            [("town", "4", "1000"), ("village", "5", "1000")],
            _campaign.Table("losses.csv").Select(row => (row["site"], row["number"], row["value"])));
        Assert.Equal((12, 1), (_campaign.Count(TaskKind.Response), _campaign.Count(TaskKind.Fit)));
    }

    [Fact]
    public async Task Sites_that_are_alternatives_are_not_added_and_a_new_model_repeats_no_run()
    {
        _campaign.Study.Edit("campaign.yaml", "sites:", "sites:\n  - {id: village, hazard: hazard.csv}");
        await _campaign.Submit(Ida).FinishAsync();
        _campaign.Study.Files.Write("ratios.csv", """
            risk_id,consequence,loss_type,light,heavy,heavy_cov
            soft,losses,structural,0,0.5,0.2
            soft,fatalities,occupants,0,0,
            *,losses,structural,1,1,
            """);

        var summary = await Valued("ratios.csv").Submit(Ida).FinishAsync();

        var (rates, losses) = (_campaign.Table("rates.csv").ConvertAll(row => row.Number("rate")), _campaign.Table("losses.csv"));
        Close.To(rates[0], losses[0].Number("aal_ratio"), 1e-12);
        Close.To((rates[^2] + rates[^1]) / 2, losses[^1].Number("aal_ratio"), 1e-12);
        Assert.Equal([("village", "2"), ("town", "2")], _campaign.Table("portfolio.csv").Select(row => (row["site"], row["structures"])));
        Assert.Equal(0, summary.RunsComputed);
    }

    [Fact]
    public async Task A_building_with_no_curve_has_no_loss_and_the_sum_says_so()
    {
        _campaign.Study.Edit("buildings.csv", "0.008,0.3,0.03,0.34,0.09,0.1", "0.8,30,3,34,9,10");

        await Valued(Ratios).Submit(Ida).FinishAsync();

        Assert.Equal(("", true), (_campaign.Table("losses.csv")[0]["aal_ratio"],
            _campaign.Table("losses.csv")[0]["warning"].StartsWith("No loss", default(StringComparison))));
        var total = _campaign.Table("portfolio.csv").Single();
        Assert.Contains("No total: a limit state has no curve in 1 of 2 structures", total["warning"]);
        Assert.Equal(("2", "", ""), (total["structures"], total["aal_ratio"], total["aal_ratio_upper"]));
        Close.To(_campaign.Table("losses.csv").Average(row => row.Number("aal_ratio_lower")), total.Number("aal_ratio_lower"), 1e-12);
    }

    [Theory]
    [InlineData("{light: 10, heavy: 40}", "write 20% as 0.2")]
    [InlineData("{light: 0.1}", "'heavy' of 'stiff' has no loss ratio")]
    [InlineData("{ligth: 0.1, heavy: 0.4}", "Did you mean 'light'?")]
    [InlineData("{light: 0.4, heavy: 0.1}", "'heavy' costs less than the milder 'light'")]
    [InlineData("{light: 0.1, heavy: {mean: 0.9, cov: 0.5}}", "a CoV of at most 0.333")]
    [InlineData("buildings.csv", "no column is named 'taxonomy'")]
    public async Task Consequences_that_make_no_sense_are_refused(string consequences, string message) =>
        Assert.Contains(message, (await Fragility.RunAsync("check", Valued(consequences).Study.Campaign)).EndedWith(2).Error);

    public void Dispose() => _campaign.Dispose();

    private StagedCampaign Valued(string consequences, double? stiff = null, double? soft = null)
    {
        _campaign.Study.Edit("campaign.yaml", "analyses:", $"consequences: {consequences}\nanalyses:");
        if (stiff is not null)
        {
            _campaign.Study.Edit("buildings.csv", "id,", "id,value,").Edit("buildings.csv", "stiff,", $"stiff,{stiff},")
                .Edit("buildings.csv", "soft,", $"soft,{soft},");
        }

        return _campaign;
    }
}
