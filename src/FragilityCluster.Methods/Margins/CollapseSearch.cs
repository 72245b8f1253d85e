using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Campaigns.Records;
using FragilityCluster.Campaigns.Structures;
using FragilityCluster.GroundMotion;
using FragilityCluster.GroundMotion.Intensity;
using FragilityCluster.Methods.Ida;
using FragilityCluster.Risk.Margins;
using static System.FormattableString;

namespace FragilityCluster.Methods.Margins;

/// <summary>Finds the factor at which each record of a set brings one structure to collapse.</summary>
/// <param name="structure">It is taken at its nominal values.</param>
/// <param name="set">The records.</param>
/// <param name="period">The code's period, in seconds.</param>
internal sealed class CollapseSearch(Structure structure, RecordSet set, double period)
{
    public const string AnalysisId = "p695";

    private const int Runs = 12;
    private const double Tolerance = 0.01;

    // The hunt starts at this share of the maximum considered earthquake, and gives up at this multiple.
    private const double FirstOverMce = 0.5;
    private const double MaxOverMce = 50;

    private static readonly IntensityMeasure PeakVelocity = IntensityMeasure.Parse("GeoMean(PGV)");

    /// <summary>The records, or the pairs, as the structure takes them.</summary>
    private IReadOnlyList<RecordEntry> Records => set.For(structure.Model).Records;

    private IntensityMeasure Sa => IntensityMeasure.Parse(Invariant($"Sa({period})"))
        .For(structure.Model.Traits.NeedsPair ? IntensityComponent.GeoMean : IntensityComponent.X);

    /// <summary>A campaign of the one IDA that it takes, in place of a given campaign's own analyses.</summary>
    public Campaign CampaignLike(Campaign given, DesignCategory category)
    {
        var mce = category.MceAt(period);
        var first = FirstOverMce * mce;
        var ida = new IdaAnalysis(Runs, Tolerance, MaxOverMce * mce, first, Step: first / 2, Refine: false)
        {
            Id = AnalysisId,
            Records = set.Name,
            Im = Sa.Name,
            Settings = new() { Fits = [new("moments")] },
        };
        var alone = new Structure(structure.Id, structure.Model, LimitStates: [], Site: null, structure.Taxonomy, Value: null);
        return new(given.Name, given.Seed, [set], [alone], Sites: [], [ida]);
    }

    /// <param name="collapseFactors">By the id of each of <see cref="Records"/>.</param>
    /// <param name="load">Returns a record's samples, given their hash.</param>
    public ScaledSet Normalised(IReadOnlyDictionary<string, double> collapseFactors, Func<string, Accelerogram> load)
    {
        List<SetRecord> records = [];
        foreach (var entry in Records)
        {
            var spectra = RecordSpectra.Of(entry, load);
            var velocity = spectra.Intensity(PeakVelocity, RecordSpectra.UsualDamping, period);
            records.Add(new(entry.Draw, velocity, spectra.Intensity(Sa, RecordSpectra.UsualDamping, period), collapseFactors[entry.Id]));
        }

        return new(records);
    }
}
