using System.CommandLine;
using FragilityCluster.Formats.Tables;
using FragilityCluster.Formats.Text;
using MathNet.Numerics.Statistics;

namespace FragilityCluster.Benchmarks.Statistics;

/// <summary>The rates of mixed models of four sticks in two IMs, and their intervals, beside those of each stick's own IDA.</summary>
internal static class MixedModelStudy
{
    private const string Structures = """
          - id: five-storeys
            stick: {storeys: 5, height: 3, backbone: &five [[0.025, 0.16], [0.11, 0.19], [0.35, 0.06]], collapse_drift: 0.08}
            oscillator: {backbone: *five}
            limit_states: &states {0.2%: 0.002, 0.5%: 0.005, 1%: 0.01, 2%: 0.02, 4%: 0.04}
          - id: infilled
            stick: {storeys: 3, height: 3, backbone: &infilled [[0.005, 0.1], [0.023, 0.13], [0.069, 0.095], [0.106, 0.03]]}
            oscillator: {backbone: *infilled}
            limit_states: *states
          - id: nine-storeys
            stick: {storeys: 9, height: 3.5, backbone: &nine [[0.09, 0.12], [0.4, 0.14], [1.0, 0.04]]}
            oscillator: {backbone: *nine}
            limit_states: *states
          - id: by-storey
            stick:
              hysteresis: pinching
              p_delta: true
              collapse_drift: 0.1
              storeys:
                - {mass: 300, height: 3.6, backbone: [[0.012, 0.25], [0.05, 0.29], [0.2, 0.1]]}
                - {mass: 300, height: 3.1, backbone: [[0.01, 0.3], [0.045, 0.35], [0.18, 0.12]]}
                - {mass: 220, height: 3.1, material: "Steel01 850 100000 0.02"}
            oscillator: {backbone: [[0.022, 0.265], [0.065, 0.29], [0.2, 0.05]], hysteresis: pinching}
            limit_states: *states
        """;

    private static readonly (string Site, string Im, string Hazard)[] Measures =
        [("average", "AvgSa(0.05:3:20)", "hazard/avgsa.csv"), ("spectral", "Sa(1)", "hazard/sa-1.0.csv")];

    private static readonly double[] LoneStripes = [0.1, 0.2, 0.4];

    public static Command Command()
    {
        var data = Portfolio.DataOption();
        var draws = new Option<int>("--draws") { Description = "Of the records, where a model takes a few.", DefaultValueFactory = _ => 4 };
        var command = new Command("mixed", "Mixed models of sticks, beside their own IDAs.") { data, draws };
        command.SetAction(line => RunAsync(line.GetRequiredValue(data), line.GetValue(draws)));
        return command;
    }

    private static async Task RunAsync(string data, int draws)
    {
        var folder = Directory.CreateTempSubdirectory("fragility-mixed-").FullName;
        List<(TableRow Fit, TableRow Rate)> rows = [];
        for (var seed = 1; seed <= draws; seed++)
        {
            await File.WriteAllTextAsync(Path.Combine(folder, "sticks.yaml"), Campaign(data, seed));
            await Measured.RunAsync(folder, Measured.Tool, "run", "sticks.yaml", "--out", "out");
            rows.AddRange(Rows(folder, "fragility.csv").Zip(Rows(folder, "rates.csv")));
        }

        Compare(rows);
        Directory.Delete(folder, recursive: true);
    }

    // An analysis's id is its design, a slash, and what tells it from others of that design.
    private static IEnumerable<(string Id, string Keys)> Designs(int seed)
    {
        const string Mixed = "method: mixed, fit: mixed, replications: 200";
        yield return ("automatic with 8 records/", $"{Mixed}, detailed_count: 8");
        yield return ("automatic with 16 records/", $"{Mixed}, detailed_count: 16");
        if (seed > 1)
        {
            yield break;
        }

        yield return ("ida/", "method: ida, fit: moments, runs: 14, uncertainty: none");
        yield return ("automatic with all records/", Mixed);
        yield return ("oscillator/", "method: mixed, fit: oscillator, detailed: 0.2, uncertainty: none");
        foreach (var im in LoneStripes)
        {
            yield return ($"one stripe with all records/{Numbers.Exact(im)}", $"{Mixed}, detailed: {Numbers.Exact(im)}");
        }
    }

    private static string Campaign(string data, int seed)
    {
        var sites = Measures.Select(one => $"  - {{id: {one.Site}, im: '{one.Im}', hazard: {Portfolio.Quoted(data, one.Hazard)}}}");
        var analyses =
            from measure in Measures
            from design in Designs(seed)
            select $"  - {{id: {design.Id} {measure.Site}, im: '{measure.Im}', sites: {measure.Site}-2, {design.Keys}}}";
        return $$"""
            seed: {{seed}}
            records:
              far-field: {table: {{Portfolio.Quoted(data, "p695/records.csv")}}}
            structures:
            {{Structures}}
            sites:
            {{string.Join('\n', sites)}}
            analyses:
            {{string.Join('\n', analyses)}}
            """;
    }

    private static IReadOnlyList<TableRow> Rows(string folder, string name) =>
        Table.Read(TextFile.Read(Path.Combine(folder, "out", name)), "structure").Rows;

    private static void Compare(List<(TableRow Fit, TableRow Rate)> rows)
    {
        static (string?, string?, string?) Curve(TableRow row) => (row.Text("structure"), row.Text("site"), row.Text("limit_state"));
        var designs = rows.ToLookup(row => row.Rate.Text("analysis")!.Split('/')[0]);
        var own = designs["ida"].ToDictionary(row => Curve(row.Rate), row => row.Rate.Number("rate")!.Value);
        foreach (var design in designs.Where(design => design.Key != "ida"))
        {
            var rated = design.Select(row => row.Rate).Where(row => row.Number("rate") is not null).ToList();
            var ratios = rated.ConvertAll(row => row.Number("rate")!.Value / own[Curve(row)]);
            var held = rated.Count(row => row.Number("p05") <= own[Curve(row)] && own[Curve(row)] <= row.Number("p95"));
            var runs = design.Select(row => row.Fit.Number("detailed_runs")).Median();
            Console.WriteLine($"{design.Key}: {runs} runs of the stick, and {rated.Count} of {design.Count()} have a rate");
            Console.WriteLine($"  over the IDA's: nine in ten from {ratios.Quantile(0.05):F2} to {ratios.Quantile(0.95):F2}, "
                + $"and all from {ratios.Min():F2} to {ratios.Max():F2}");
            if (rated.Exists(row => row.Number("p05") is not null))
            {
                Console.WriteLine($"  the interval holds the IDA's in {(double)held / rated.Count:P0}");
            }
        }
    }
}
