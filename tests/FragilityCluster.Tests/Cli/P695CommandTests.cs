using FragilityCluster.Tests.Support;

namespace FragilityCluster.Tests.Cli;

public sealed class P695CommandTests : IDisposable
{
    private const double G = 9.80665;

    // Both sticks have a period of 1 s. The second has the mode (0.5, 1), so C0 is 1.2, and only its first storey yields.
    private const string Structures = """
        structures:
          - id: elastic
            stick: {storeys: [{mass: 100, height: 3, material: Steel01 1e6 3947.8418 0.01}], collapse_drift: 0.02, p_delta: false}
          - id: softening
            stick:
              storeys:
                - {mass: 100, height: 4, backbone: [[0.049681, 0.3], [0.15, 0.33], [0.325, 0.165]]}
                - {mass: 100, height: 4, backbone: [[0.124203, 1], [1, 1.1]]}
              hysteresis: peak-oriented
              force_unit: kN
              p_delta: false
          - {id: plain, sdof: {period: 1, yield_strength: 0.2, mu_f: 5}}
        """;

    private readonly Study _study = new();

    public P695CommandTests() => Write("{simulate: {count: 5, magnitude: 6, distance_km: 10}, trim: true}");

    [Fact]
    public async Task An_elastic_building_collapses_at_the_acceleration_that_gives_its_limit_of_drift()
    {
        _study.Edit("campaign.yaml", "count: 5", "count: 1");

        var outcome = await RunAsync("--structure elastic --sdc Dmax --period 1 --mu-t 3 --quality a,b,c");

        var row = outcome.Rows[0];
        var collapse = 4 * Math.PI * Math.PI * 0.06 / G;
        Close.To(collapse, row.Number("s_ct"), 0.015);
        Close.To(collapse / 0.9, row.Number("cmr"), 0.015);
        Close.To(1.25 * row.Number("cmr"), row.Number("acmr"), 0.004);
        Assert.Equal(("0.575", ""), (row["beta_total"], row["acmr_p05"]));
        Assert.Contains("misses the 1.62 that one archetype needs, and misses the 2.09", outcome.Error + outcome.Out);
    }

    [Fact]
    public async Task The_pushover_gives_the_overstrength_and_the_ductility()
    {
        var own = (await RunAsync("--structure softening --sdc Dmin --period 1.1 --design-shear 200")).Rows[0];

        // With a fifth of the strength lost, the first storey has moved 0.22 m, and the second carries two thirds of the shear.
        var peak = 0.33 * 200 * G;
        var ultimate = 0.22 + (0.8 * peak * 2 / 3 / 7895.68);
        Close.To(peak / 200, own.Number("overstrength"), 0.003);
        Close.To(ultimate / (1.2 * 0.33 * G * Math.Pow(1.1 / (2 * Math.PI), 2)), own.Number("mu_t"), 0.005);
    }

    [Fact]
    public async Task An_earlier_IDA_in_another_measure_gives_the_same_margin_and_is_not_overwritten()
    {
        const string Options = "--structure elastic --sdc Dmin --period 0.8 --mu-t 1";
        (await _study.RunAsync("earlier")).Succeeded();

        var own = (await RunAsync(Options)).Rows[0];
        var reused = (await RunAsync(Options, "--results", "earlier")).Rows[0];

        Close.To(own.Number("s_ct"), reused.Number("s_ct"), 0.03);
        Assert.Contains("holds other results", (await RunAsync(Options, "--out", "earlier")).EndedWith(2).Error);
    }

    [Theory]
    [InlineData("campaign.yaml", "collapse_drift: 0.02", "collapse_drift: 0.04", "the model of 'elastic' has changed")]
    [InlineData("campaign.yaml", "trim: true", "trim: false", "and other samples")]
    [InlineData("earlier/summary.json", "\"models\"", "\"unknown\"", "does not say which model")]
    public async Task An_earlier_IDA_of_another_model_or_other_records_is_refused(string file, string before, string after, string message)
    {
        const string Options = "--structure elastic --sdc Dmin --period 0.8 --mu-t 1";
        (await _study.RunAsync("earlier")).Succeeded();
        _study.Edit("campaign.yaml", "yield_strength: 0.2", "yield_strength: 0.3");
        (await RunAsync(Options, "--results", "earlier")).Succeeded();

        _study.Edit(file, before, after);

        Assert.Contains(message, (await RunAsync(Options, "--results", "earlier")).EndedWith(2).Error);
    }

    // The building is elastic, so it collapses at the same Sa under any record. Another record's factor would miss that.
    [Fact]
    public async Task Of_two_sets_with_the_same_names_the_IDA_of_the_chosen_one_is_taken()
    {
        foreach (var (set, size) in new[] { ("weak", 0.1), ("strong", 0.4) })
        {
            _study.Files.Write($"{set}/a.txt", string.Concat(Enumerable.Range(0, 400).Select(step => $"{size * Math.Sin(step / 9.0)}\n")));
        }

        _study.Files.Write("campaign.yaml", $$"""
            records:
              weak: {files: weak/a.txt, dt: 0.01, units: g}
              strong: {files: strong/a.txt, dt: 0.01, units: g}
            {{Structures}}
            analyses:
              - {id: first, method: ida, im: PGA, records: weak, structures: elastic, runs: 14}
              - {id: second, method: ida, im: PGA, records: strong, structures: elastic, runs: 14}
            """);
        (await _study.RunAsync("earlier")).Succeeded();

        var outcome = await RunAsync("--structure elastic --sdc Dmax --period 1 --mu-t 3 --records strong", "--results", "earlier");

        Close.To(4 * Math.PI * Math.PI * 0.06 / G, outcome.Rows[0].Number("s_ct"), 0.03);
    }

    // FEMA P695, table A-3.
    [TheoryNeeding(Need.Shared)]
    [InlineData(0.5, 0.736)]
    [InlineData(1, 0.348)]
    [InlineData(2, 0.148)]
    [Trait("Speed", "Slow")]
    public async Task The_far_field_set_has_the_standards_median_spectrum(double period, double median)
    {
        Write($"{{table: '{Repository.Shared("data/p695/records.csv")}'}}");

        Close.To(median, (await RunAsync($"--structure plain --sdc Dmax --mu-t 4 --period {period}")).Rows[0].Number("s_nrt"), 0.005);
    }

    [Theory]
    [InlineData("--structure plain --sdc Dmax", "Give its period-based ductility as --mu-t")]
    [InlineData("--structure plain --sdc E --mu-t 3", "Dmax")]
    [InlineData("--structure plain --sdc Dmax --mu-t 3 --quality B,E,B", "not three ratings")]
    [InlineData("--structure plain --sdc Dmax --mu-t 3 --design-shear 100", "Remove one")]
    [InlineData("--structure plain --sdc Dmax --mu-t 3 --records near", "one of the campaign's sets: set")]
    [InlineData("--structure elastic --sdc Dmax --design-shear 100", "force_unit")]
    public async Task What_gives_no_margin_is_refused(string options, string message) =>
        Assert.Contains(message, (await RunAsync(options)).EndedWith(2).Error);

    public void Dispose() => _study.Dispose();

    private void Write(string set) => _study.Files.Write("campaign.yaml", $$"""
        records: {set: {{set}}}
        {{Structures}}
        analyses: [{method: ida, im: PGA, structures: elastic, runs: 14, max_im: 50}]
        """);

    private Task<Outcome> RunAsync(string options, string folderOption = "--out", string folder = "out") =>
        Fragility.RunAsync(["p695", _study.Campaign, "--format", "csv", folderOption, _study.Files[folder], .. options.Split(' ')]);
}
