using FragilityCluster.Dynamics.Oscillators;
using FragilityCluster.Dynamics.Sticks;
using FragilityCluster.Engines.Sticks;
using FragilityCluster.Formats;
using FragilityCluster.GroundMotion;
using FragilityCluster.Tests.Support;
using FragilityCluster.Workflow;
using FragilityCluster.Workflow.Loading;
using Xunit.Abstractions;

namespace FragilityCluster.Tests.Campaigns;

public sealed class StickCollapseTests(ITestOutputHelper output)
{
    private const string Ida = "method: ida, im: 'X(AvgSa(0.05:3:20))', fit: moments, runs: 12, uncertainty: none";

    private static readonly Accelerogram Ramp = new(0.01, [.. Enumerable.Range(0, 500).Select(step => -step / 500.0)]);

    // With three storeys Γ is 9/7, so the curve's ends at 0.07 and 0.035 m are roof displacements of 0.09 and 0.045 m.
    [Theory]
    [InlineData(1, 0.09)]
    [InlineData(-1, -0.045)]
    public void A_stick_from_a_curve_collapses_in_the_step_in_which_its_roof_passes_that_sides_end(double push, double end)
    {
        var stick = StickOf("storeys: 3, height: 3, backbone: [[0.01, 0.2], [0.07, 0.3]], backbone_negative: [[0.01, 0.2], [0.035, 0.25]]");
        List<double> roof = [];

        var alone = StickHistory.RunSequence(stick, [new(Ramp, push)], at => roof.Add(at.Storeys.Sum(storey => 3 * storey.Drift)))[0];
        var inLanes = StickHistory.Run(Ramp, [(stick, 0.01), (stick, push), (stick, -push)]);

        Assert.Equal(RunStatus.Collapse, alone.Response.Status);
        Assert.InRange(1, roof[^2] / end, roof[^1] / end);
        Assert.Equal((RunStatus.Ok, alone.Response), (inLanes[0].Response.Status, inLanes[1].Response));
    }

    // The storey is 3 m high, so the default drift of 0.10 is 0.3 m. The last row's sides end at 0.06 and 0.03 m.
    [Theory]
    [InlineData("backbone: [[0.006, 0.35], [0.02, 0.42], [0.045, 0.3]]", "", 0.045)]
    [InlineData("backbone: [[0.006, 0.35], [0.045, 0.42]], hysteresis: bilinear", "", 0.045)]
    [InlineData("backbone: [[0.006, 0.35], [0.045, 0.42]], hysteresis: pinching4", "", 0.045)]
    [InlineData("material: Hysteretic 340 0.006 410 0.045 -340 -0.006 -410 -0.045 1 1 0 0", "", 0.045)]
    [InlineData("material: Steel01 340 57000 0.01", "", 0.3)]
    [InlineData("backbone: [[0.006, 0.35], [0.6, 0.42]]", "", 0.3)]
    [InlineData("backbone: [[0.006, 0.35], [0.045, 0.42]]", ", collapse_drift: 0.1", 0.3)]
    [InlineData("backbone: [[0.006, 0.35], [0.045, 0.42]], collapse_drift: 0.05", "", 0.15)]
    [InlineData("backbone: [[0.006, 0.35], [0.06, 0.42]], backbone_negative: [[0.006, 0.35], [0.03, 0.4]]", "", 0.03)]
    public void A_listed_storey_collapses_at_its_last_point_unless_a_drift_is_given(string spring, string keys, double end)
    {
        var stick = StickOf($"storeys: [{{mass: 100, height: 3, {spring}}}], p_delta: false{keys}");
        List<double> drifts = [];

        var run = StickHistory.RunSequence(stick, [new(Ramp, 3)], at => drifts.Add(3 * at.Storeys[0].Drift))[0];

        Assert.Equal(RunStatus.Collapse, run.Response.Status);
        Assert.InRange(end, drifts[^2], drifts[^1]);
    }

    // Prints the table of the manual's page on sticks.
    [FactNeeding(Need.Shared)]
    [Trait("Speed", "Slow")]
    public async Task Sticks_from_the_SERA_curves_collapse_near_their_oscillators()
    {
        using var campaign = new StagedCampaign(records: 1);
        var buildings = Csv.Read(Repository.Shared("data/sera/buildings.csv"));
        var structures = buildings.Select((row, index) =>
        {
            var backbone = $"backbone: [{string.Join(", ", Enumerable.Range(1, 4).Select(i => $"[{row[$"d{i}"]}, {row[$"a{i}"]}]"))}]";
            return $$"""
                  - {id: oscillator-{{index}}, sdof: { {{backbone}} } }
                  - {id: stick-{{index}}, stick: {storeys: {{index + 1}}, height: 3, {{backbone}} } }

                """;
        });
        var records = $"records:\n  p695: {{table: '{Repository.Shared("data/p695/records.csv")}'}}\n";
        campaign.Study.Files.Write("campaign.yaml", $"{records}structures:\n{string.Concat(structures)}");

        await campaign.Submit(Ida).FinishAsync();

        var pairs = campaign.Table("fragility.csv").Chunk(2).ToList();
        foreach (var (building, pair) in buildings.Zip(pairs))
        {
            var cells = pair.Select(row => $"{row.Number("median"):F3} g, beta {row.Number("beta"):F2}");
            output.WriteLine($"{building["id"]}: {string.Join("; stick ", cells)}");
        }

        Assert.Equal(6, pairs.Count);
        Close.To(pairs[0][0].Number("median"), pairs[0][1].Number("median"), 1e-3);
        Assert.All(pairs, pair => Assert.InRange(pair[1].Number("median") / pair[0].Number("median"), 0.8, 1.2));
    }

    // The rate is that of the case stick-weight. LiveStickTests compare the P-Delta of sticks with OpenSees'.
    [FactNeeding(Need.Shared)]
    public async Task Under_its_own_weight_a_stick_collapses_four_times_as_often()
    {
        using var campaign = new StagedCampaign(records: 1);
        campaign.Study.Files.Write("weights.csv", "id,p_delta\nheavy,true\nweightless,false\n");
        campaign.Study.Files.Write("campaign.yaml", $$"""
            records:
              p695: {table: '{{Repository.Shared("data/p695/records.csv")}}'}
            structures:
              - table: weights.csv
                stick:
                  hysteresis: pinching
                  collapse_drift: 0.1
                  storeys:
                    - {mass: 300, height: 3.6, backbone: [[0.012, 0.25], [0.05, 0.29], [0.2, 0.1]]}
                    - {mass: 300, height: 3.1, backbone: [[0.01, 0.3], [0.045, 0.35], [0.18, 0.12]]}
                    - {mass: 220, height: 3.1, material: "Steel01 850 100000 0.02"}
            sites:
              - {id: s, hazard: '{{Repository.Shared("cases/numbers/stick-weight/hazard.csv")}}', im: 'AvgSa(0.05:3:20)'}

            """);

        await campaign.Submit(Ida).FinishAsync();

        var rates = campaign.Table("rates.csv").ConvertAll(row => row.Number("rate"));
        Close.To(3.5e-5, rates[0], 0.08);
        Assert.InRange(rates[0] / rates[1], 3, 5);
    }

    // It is as a worker gets it, from the stored campaign.
    private static Stick StickOf(string keys)
    {
        using var files = new Scratch();
        var path = files.Write("campaign.yaml", $$"""
            structures: [{id: a, stick: { {{keys}} } }]
            records: {set: {simulate: {count: 1, magnitude: 5, distance_km: 10} } }
            """);
        var loaded = CampaignFile.Load(path, new Problems(), needsAnalyses: false);
        return ((StickModel)Catalog.Default.FromJson(Catalog.Default.ToJson(loaded.Campaign)).Structures[0].Model).Stick;
    }
}
