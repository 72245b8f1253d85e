using System.Text.Json.Nodes;
using FragilityCluster.Tests.Support;

namespace FragilityCluster.Tests.Cli;

public sealed class FitCommandTests : IDisposable
{
    private const string Counts = "im,failures,total\n0.4,2,20\n0.8,9,20\n1.6,18,20\n";

    private readonly Scratch _scratch = new();

    [FactNeeding(Need.Shared)]
    public async Task Bakers_example_gives_its_curve_on_the_grid_asked_for_and_says_that_the_median_is_extrapolated()
    {
        var row = (await SharedAsync(["baker-2015-example.csv"], "--fit", "mle", "--grid", "0.05:5", "--out", _scratch["out"]))[0];

        Close.To(1.076116, (double)row["median"], 1e-5);
        Close.To(0.429237, (double)row["beta"], 1e-5);
        Assert.Contains("above the highest stripe", (string)row["warning"]);
        var curve = Csv.Read(_scratch["out/curves.csv"]);
        Assert.Equal(("0.05", "5"), (curve[0]["im"], curve[^1]["im"]));
        Assert.All(curve, point => Assert.InRange(point.Number("probability"), point.Number("lower"), point.Number("upper")));
    }

    [FactNeeding(Need.Shared)]
    public async Task Eight_wood_frame_buildings_have_the_fits_and_variances_of_pyFragility()
    {
        double[] medians = [1.219447, 3.145133, 2.381143, 4.446184, 0.812512, 2.730468, 1.407066, 2.671181],
            betas = [0.310066, 0.303292, 0.571751, 0.399264, 0.398066, 0.517421, 0.532822, 0.490574];

        var rows = await SharedAsync(
            ["MSACollapseCountData.csv"], "--fit", "mle", "--total", "45", "--uncertainty", "none", "--separate-sets");

        Assert.Equal(medians, rows.Select(row => (double)row["median"]), (one, other) => Close.Error(one, other) < 1e-5);
        Assert.Equal(betas, rows.Select(row => (double)row["beta"]), (one, other) => Close.Error(one, other) < 1e-5);
        Assert.Equal("B2-Retrofit", (string)rows[3]["structure"]);
        Close.To(0.030246, Math.Pow((double)rows[3]["median_se"], 2), 1e-4);
        Close.To(0.004862, Math.Pow((double)rows[3]["median_se_robust"], 2), 1e-4);
    }

    [FactNeeding(Need.Shared)]
    public async Task Stripes_in_a_file_each_and_a_matrix_of_IDA_curves_are_read_as_they_are()
    {
        string[] files = [.. Directory.GetFiles(Repository.Shared("formats/responses"), "Stripe?_*").Select(Path.GetFileName)];

        var stripes = (await SharedAsync(files, "--fit", "mle", "--edp", "IDR1"))[0];
        var curves = await SharedAsync(
            ["EDPval.csv"], "--levels", Repository.Shared("formats/responses/IMval.csv"), "--fit", "moments",
            "--threshold", "0.005", "--threshold", "0.01", "--threshold", "0.02", "--threshold", "0.04");

        (double, double)[] expected = [(0.9534, 0.4188), (0.1219, 0.1893), (0.2606, 0.2850), (0.4857, 0.3645), (0.6769, 0.4084)];
        Assert.Equal(expected, curves.Prepend(stripes).Select(row =>
            (Math.Round((double)row["median"], 4), Math.Round((double)row["beta"], 4))));
    }

    [FactNeeding(Need.Shared)]
    public async Task A_cloud_in_two_files_is_read_row_for_row()
    {
        var (levels, demands) = (Repository.Shared("formats/responses/imls.csv"), Repository.Shared("formats/responses/edps.csv"));
        var kept = File.ReadLines(levels).Zip(File.ReadLines(demands).Select(double.Parse)).Where(run => run.Second >= 0.0004).ToList();
        string[] options = ["--fit", "cloud", "--threshold", "0.01", "--uncertainty", "none", "--levels"];

        var whole = (await SharedAsync(["edps.csv"], [.. options, levels]))[0];
        var capped = (await FitAsync(
            string.Join('\n', kept.Select(run => Math.Min(run.Second, 0.036))),
            [.. options, _scratch.Write("levels.csv", string.Join('\n', kept.Select(run => run.First)))])).Json[0];

        // Least squares, with the two largest demands held at the limit. The stated sigma divides by n, and ours by n − 2.
        Assert.Equal((200, 132), ((int)whole["n"], (int)capped["n"]));
        Close.To(-6.650481, (double)capped["ln_a"], 1e-6);
        Close.To(2.494387, (double)capped["b"], 1e-6);
        Close.To(0.505933 * Math.Sqrt(132.0 / 130), (double)capped["sigma"], 1e-5);
    }

    [FactNeeding(Need.Shared)]
    public async Task A_matrix_of_IDA_curves_gives_medians_near_those_that_another_estimator_stored_with_it()
    {
        var stored = File.ReadLines(Repository.Shared("formats/responses/StripeFragility_matlab.csv")).Take(4);

        var rows = await SharedAsync(
            ["EDPval.csv"], "--levels", Repository.Shared("formats/responses/IMval.csv"), "--fit", "mle", "--uncertainty", "none",
            "--threshold", "0.005", "--threshold", "0.01", "--threshold", "0.02", "--threshold", "0.04");

        Assert.All(stored.Zip(rows), pair => Close.To(double.Parse(pair.First.Split(',')[0]), (double)pair.Second["median"], 0.1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(50)]
    public async Task The_rate_and_the_probability_in_fifty_years_do_not_depend_on_the_hazards_own_time(int years)
    {
        // Two capacities whose median is 1 and whose beta is 0.4, under the rate 1e-4 · Sa⁻³.
        var levels = Enumerable.Range(-13, 30).Select(i => Math.Pow(10, i / 13.0) * 1.2);
        var hazard =
            _scratch.Write("poe.txt", string.Concat(levels.Select(im => $"{im} {1 - Math.Exp(-years * 1e-4 / Math.Pow(im, 3))}\n")));

        var row = (await FitAsync(
            $"im\n{Math.Exp(-0.4 / Math.Sqrt(2))}\n{Math.Exp(0.4 / Math.Sqrt(2))}\n",
            "--fit", "moments", "--hazard", hazard, "--values", "probabilities", "--years", $"{years}")).Json[0];

        Close.To(2.0544e-4, (double)row["rate"], 2e-4);
        Close.To(0.010220, (double)row["probability"], 2e-4);
    }

    [Fact]
    public async Task A_run_that_stalls_under_the_limit_is_counted_apart_and_fitted_under_both_readings()
    {
        string Stripe(double im, int passing, string last) =>
            string.Concat(Enumerable.Range(0, 9).Select(i => $"{im},{(i < passing ? 0.03 : 0.004)},ok\n")) + $"{im},0.005,{last}\n";
        var text = "im,edp,status\n" + Stripe(1, 2, "nonconverged") + Stripe(2, 8, "ok");
        string[] options = ["--fit", "mle", "--threshold", "0.02", "--hazard", _scratch.Write("hazard.csv", Study.Hazard(1e-4))];

        var collapsing = (await FitAsync(text, [.. options, "--out", _scratch["out"]])).Json[0];
        var surviving = (await FitAsync(text, [.. options, "--nonconverged", "survive"])).Json[0];

        var stripe = Csv.Read(_scratch["out/stripes.csv"])[0];
        Assert.Equal(
            ("3", "2", "1", "10"), (stripe["failures"], stripe["failures_other_reading"], stripe["nonconverged"], stripe["total"]));

        // 2/10 at 1 and 8/10 at 2 are symmetric about √2.
        Close.To(Math.Sqrt(2), (double)surviving["median"], 1e-9);
        Assert.Equal((double)surviving["rate"], (double)collapsing["rate_other_reading"]);
        Assert.Equal((double)collapsing["rate"], (double)surviving["rate_other_reading"]);
        Assert.Contains("1 run did not converge", (string)collapsing["warning"]);
    }

    [Theory]
    [InlineData("im,failures,total\n0.4,0,20\n0.8,20,20\n", "mle npp lsf", "separate perfectly")]
    [InlineData("im,failures,total\n0.4,0,20\n0.6,7,20\n0.8,20,20\n", "mle npp lsf", "separate perfectly at 0.6")]
    [InlineData("im,failures,total\n0.4,0,20\n0.8,0,20\n", "mle npp lsf three-parameter", "no stripe has a failure")]
    [InlineData("im,failures,total\n0.4,20,20\n0.8,20,20\n", "mle npp lsf", "every run")]
    [InlineData("im,failures,total\n0.4,15,20\n0.8,4,20\n", "mle npp lsf", "fall")]
    [InlineData("im,failures,total\n0.4,5,20\n0.8,5,20\n", "mle npp lsf", "do not rise")]
    [InlineData("im,failures,total\n0.4,5,20\n", "mle npp lsf", "one stripe")]
    [InlineData("im\n0.4\n", "moments gamma", "two different capacities")]
    [InlineData("im\n0.4\n0.4\n0.4\n", "moments gamma", "two different capacities")]
    [InlineData("im,edp\n0.4,0.5\n", "cloud cornell", "three runs")]
    [InlineData("im,edp\n0.4,3\n0.6,2.5\n0.8,1\n", "cloud cornell", "fall")]
    [InlineData("im,edp\n0.4,0.8\n0.6,1.2\n0.8,1.6\n", "cloud cornell", "no dispersion")]
    public async Task Data_that_give_no_estimate_keep_their_row_and_say_why(string text, string fits, string reason)
    {
        var hazard = _scratch.Write("hazard.csv", Study.Hazard(1e-4));

        var outcome =
            await FitAsync(text, [.. fits.Split(' ').SelectMany(fit => new[] { "--fit", fit }), "--threshold", "1", "--hazard", hazard]);

        Assert.Equal(fits.Split(' '), outcome.Json.AsArray().Select(row => (string)row["fit"]));
        Assert.All(outcome.Json.AsArray(), row =>
        {
            Assert.Null(row["rate"] ?? row["median"]);
            Assert.Matches($"^No estimate: .*{reason}", (string)row["warning"]);
        });
    }

    [Theory]
    [InlineData("im\n0.5\n", "one record cannot show")]
    [InlineData("im\n0.5\n0.5\n0.5\n", "no width")]
    public async Task An_empirical_curve_of_one_capacity_has_a_rate_and_says_that_it_has_no_interval(string text, string warning)
    {
        var row = (await FitAsync(text, "--fit", "empirical", "--hazard", _scratch.Write("hazard.csv", Study.Hazard(1e-4)))).Json[0];

        Close.To(8e-4, (double)row["rate"], 1e-12);
        Assert.Contains(warning, (string)row["warning"]);
    }

    [Theory]
    [InlineData(Counts, "--fit mle --uncertainty theory", "Choose from: bootstrap, parametric, none")]
    [InlineData(Counts, "--fit moments", "Fit with one of mle")]
    [InlineData(Counts, "--fit three-parameter --beta-u 0.3", "lognormal fits")]
    [InlineData(Counts, "--fit mle --threshold a=x", "--threshold is 'a=x'")]
    [InlineData("im,failures,total\n0.4,21,20\n", "--fit mle", "data.csv:2: the stripe has 21 failures in 20 runs")]
    [InlineData("im,failures\n0.4,2\n", "--fit mle", "--total")]
    [InlineData("im (knots)\n400\n", "--fit moments", "is in no known unit")]
    [InlineData("im,edp\n0.4,0.1\n0.5,0\n", "--fit mle --threshold 1", "data.csv:3: the demand is 0")]
    [InlineData("im,edp\n0.4,\n", "--fit mle --threshold 1", "data.csv:2: the demand is empty")]
    [InlineData("im,edp,status\n0.4,1,timeout\n", "--fit mle --threshold 1", "run it again")]
    [InlineData("im,edp\n0.4,0.1\n", "--fit cloud", "--threshold")]
    [InlineData("im\n-1\n", "--fit moments", "data.csv:2: the intensity is -1")]
    [InlineData("0.4\n0.5\n", "--fit moments", "no column is named 'im'")]
    public async Task Bad_input_is_refused_with_its_place_and_cure(string text, string options, string message) =>
        Assert.Contains(message, (await FitAsync(text, options.Split(' '))).EndedWith(2).Error);

    [Fact]
    public async Task A_hazard_of_another_IM_is_refused_by_name()
    {
        var outcome = await FitAsync(Counts, "--fit", "mle", "--im", "PGA", "--hazard", _scratch.Write("hazard.csv", Study.Hazard(1e-4)));

        Assert.Contains("is for Sa(0.5), and --im says PGA", outcome.EndedWith(2).Error);
    }

    [Fact]
    public async Task A_spreadsheets_copy_in_another_order_gives_the_same_bytes()
    {
        var lines = File.ReadAllLines(Repository.Reference("statistics/stripes.csv"));
        var saved = "Results of my study\r\n\r\nRecord;IM (g);EDP\r\n"
            + string.Join(
                "\r\n", lines.Skip(1).Reverse().Select(line => line.Replace(',', ';').Replace('.', ',').Replace("collapse", "Inf")));

        var clean = await FitAsync(string.Join('\n', lines), "--fit", "lsf", "--threshold", "0.05", "--replications", "50");

        Assert.Equal(clean.Succeeded().Out, (await FitAsync(saved, "--fit", "lsf", "--threshold", "0.05", "--replications", "50")).Out);
    }

    [Fact]
    public async Task The_replications_that_are_written_give_the_reported_figures()
    {
        var row = (await FitAsync(
            "im,failures,total\n0.4,0,5\n0.6,1,5\n0.8,1,5\n", "--fit", "mle", "--hazard", _scratch.Write("hazard.csv", Study.Hazard(1e-4)),
            "--replications", "300", "--write", "replications", "--out", _scratch["out"])).Json[0];

        var all = Csv.Read(_scratch["out/replications.csv"]);
        var fitted = all.FindAll(one => one["status"] != "failed");
        Assert.Equal((300, 300 - fitted.Count), (all.Count, (int)row["replications_failed"]));
        Assert.Equal(all.Count(one => one["status"] == "separated"), (int)row["replications_separated"]);
        Assert.Contains($"{300 - fitted.Count} of 300 replications have no estimate", (string)row["warning"]);
        Close.To(fitted.Average(one => one.Number("rate")), (double)row["mean"], 1e-9);
        var rmse = Math.Sqrt(fitted.Average(one => Math.Pow((one.Number("beta") / (double)row["beta"]) - 1, 2)));
        Close.To(rmse, (double)row["beta_rmse"], 0.005);
    }

    [Fact]
    public async Task Runs_whose_demands_have_another_name_are_not_taken_for_capacities()
    {
        var outcome = await FitAsync("record,im,drift\na,0.5,0.01\na,1,0.03\nb,0.5,0.02\nb,1,0.04\n", "--fit", "moments");

        Assert.Contains("Give the demand at which it is reached with --threshold", outcome.EndedWith(2).Error);
        Assert.Contains("--threshold is not used", (await FitAsync("im\n1\n2\n", "--fit", "moments", "--threshold", "0.02")).Error);
    }

    [Fact]
    public async Task Counts_of_two_limit_states_are_fitted_apart_and_keep_their_site()
    {
        var rows = (await FitAsync(
            "site,limit_state,im,failures,total\nx,DS1,0.5,4,20\nx,DS1,2,16,20\nx,DS2,2,4,20\nx,DS2,8,16,20\n", "--fit", "mle")).Json;

        Assert.Equal([("x", "DS1", 1), ("x", "DS2", 4)], rows.AsArray().Select(row =>
            ((string)row["site"], (string)row["limit_state"], Math.Round((double)row["median"], 6))));
    }

    [Fact]
    public async Task A_column_of_levels_may_have_decimal_commas()
    {
        var row = (await FitAsync(
            "0,01;0,01;0,01;0,03\n0,01;0,03;0,03;0,03\n", "--levels", _scratch.Write("levels.csv", "1,25\n3,2\n"), "--fit", "mle",
            "--threshold", "0.02")).Json[0];

        Close.To(2, (double)row["median"], 1e-6);
    }

    [Fact]
    public async Task Steps_pass_through_the_stripes_that_they_join()
    {
        var row = (await FitAsync(Counts, "--fit", "three-parameter", "--between-stripes", "step")).Json[0];

        Assert.Equal(0, (double)row["gof"], 12);
    }

    [Fact]
    public async Task Replications_with_no_median_are_counted_in_a_warning()
    {
        var row = (await FitAsync("im,censored\n1,no\n2,no\n3,no\n4,yes\n4,yes\n", "--fit", "empirical")).Json[0];

        Assert.Contains("replications never reach a probability of one half", (string)row["warning"]);
    }

    [Fact]
    public async Task Many_runs_of_few_records_are_still_few_records()
    {
        var runs = Enumerable.Range(0, 12).Select(i => $"r{i % 3},{1 + (i / 3)},{(1 + (i % 3)) * (1 + (i / 3))}\n");

        var row = (await FitAsync($"record,im,edp\n{string.Concat(runs)}", "--fit", "mle", "--threshold", "3.5")).Json[0];

        Assert.Contains("only 3 records", (string)row["warning"]);
    }

    [Theory]
    [InlineData("record,pair,im\na,1,0.3\nb,1,0.4\nc,2,0.2\nd,2,0.9\ne,3,0.5\nf,3,0.7\n", "moments", "only 3 pairs of records,")]
    [InlineData("record,pair,im\na,1,0.3\nb,1,0.4\nc,,0.2\nd,,0.9\n", "moments", "only 1 pair of records and 2 single records,")]
    [InlineData("record,realization,im\na,1,0.3\nb,1,0.4\nc,1,0.2\na,2,0.9\nb,2,0.5\nc,2,0.7\n", "moments", "only 3 records,")]
    [InlineData("im,failures,total\n0.4,1,6\n0.8,3,6\n1.6,5,6\n", "mle", "only 6 records,")]
    [InlineData("im,failures,total\n0.4,1,7\n0.8,3,7\n1.6,5,7\n", "mle", "only 7 records,")]
    public async Task The_warning_of_few_records_counts_what_it_names(string table, string fit, string warning) =>
        Assert.Contains(warning, (string)(await FitAsync(table, "--fit", fit)).Json[0]["warning"]);

    public void Dispose() => _scratch.Dispose();

    private static async Task<JsonArray> SharedAsync(string[] files, params string[] options) => (await Fragility.RunAsync(
        ["fit", .. files.Select(file => Repository.Shared($"formats/responses/{file}")), "--format", "json", .. options])).Json.AsArray();

    private Task<Outcome> FitAsync(string text, params string[] options) =>
        Fragility.RunAsync(["fit", _scratch.Write("data.csv", text), "--format", "json", .. options]);
}
