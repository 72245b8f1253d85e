using FragilityCluster.Campaigns.Loading;
using FragilityCluster.Campaigns.Structures;
using FragilityCluster.Dynamics.Hysteresis;
using FragilityCluster.Dynamics.Hysteresis.Imk;
using FragilityCluster.Dynamics.Sticks;
using FragilityCluster.Engines.External;
using FragilityCluster.Engines.Oscillators;
using FragilityCluster.Formats;
using FragilityCluster.Formats.Tables;
using FragilityCluster.Formats.Yaml;

namespace FragilityCluster.Engines.Sticks;

/// <summary>Reads <c>stick</c>: a list of storeys, or their number with the capacity curve from which to derive them.</summary>
internal sealed class StickReader : IModelReader
{
    private const string NeedsPDelta = "a stick given by storey must state 'p_delta'. Write 'p_delta: true' if the storeys' springs are "
        + "those of the members alone: the floors' weight then acts through the drifts, and without it the collapse rate can be four "
        + "times too low. Write 'p_delta: false' if they hold that effect already, as from a pushover with gravity and P-Delta.";

    public static readonly string[] StoreyKeys =
        ["mass", "height", "material", "backbone", "backbone_negative", "hysteresis", "collapse_drift"];

    private static readonly string[] OwnKeys =
        ["storeys", "height", "hysteresis", "damping", "collapse_drift", "steps_per_period", "p_delta", ForceUnits.Key];
    private static readonly string[] CurveKeys = ["backbone", "backbone_negative", .. BackboneReader.ParameterKeys];

    // A height in centimetres or millimetres would make every drift ratio tiny.
    private static readonly Bounds Height = Bounds.From(0.5, 30, "It is in metres.");

    private static readonly Bounds Drift = Bounds.From(0.001, 1, "It is a ratio: write 10% as 0.10.");

    private readonly YamlMap _stick;
    private readonly HysteresisReader _hysteresis;
    private readonly Problems _problems;

    public StickReader(YamlMap structure, string key)
    {
        _problems = structure.Problems;
        _stick = BackboneReader.Flattened(structure[key]?.Map(Keys) ?? new(structure.Place, [], _problems));
        _hysteresis = new(_stick);
    }

    public static string[] Keys { get; } = [.. OwnKeys, .. CurveKeys];

    public Quantity? ThresholdQuantity => Quantity.Ratio;

    public IEnumerable<string> Columns(Table table) =>
        [.. OwnKeys, .. BackboneReader.ParameterKeys, .. BackboneReader.PointColumns(table.Names)];

    public Model? Read(TableRow? row)
    {
        var before = _problems.Failures;
        var inRow = row is null ? null : new RowFields(row, _stick);
        var fields = inRow ?? (Fields)_stick;
        fields.Require("the stick", "storeys");
        var (damping, steps, period) = SdofReader.Dynamics(fields);
        var drift = fields.Number("collapse_drift", Drift) ?? Stick.DefaultCollapseDrift;
        var pDelta = fields.Flag("p_delta") ?? false;
        var forceUnit = ForceUnits.Read(fields);
        var springs = ReadSprings(fields, inRow, period);
        if (springs is null || _problems.Failures > before)
        {
            return null;
        }

        try
        {
            var stick = new Stick(springs.Storeys, damping, drift, steps, pDelta) { CollapseRoof = springs.CollapseRoof };
            SdofReader.CheckPeriod(fields, stick.Period, period, "Lengths are metres, with kN and tonnes or with N and kg.");
            var model = StickModel.Of(stick) with { RuleIsAssumed = springs.RuleIsAssumed, ForceUnit = forceUnit };
            return _problems.Failures > before ? null : model;
        }
        catch (ArgumentException wrong)
        {
            _problems.Error(fields.Place, wrong.Message);
            return null;
        }
    }

    // Past its last point most rules keep their strength for ever. An IMK spring fractures there, on each side at its own.
    private static double? DriftAtEnd(Material material, (double Positive, double Negative)? ends, double height)
    {
        if (material is ImkMaterial or LegacyImkMaterial || ends is not var (positive, negative))
        {
            return null;
        }

        var drift = Math.Min(positive, negative) / height;
        return drift < Stick.DefaultCollapseDrift ? drift : null;
    }

    private Springs? ReadSprings(Fields fields, RowFields? row, double? period)
    {
        if (_stick["storeys"] is { IsList: true } list && row?.InRow("storeys") is not true)
        {
            return Listed(list, fields, row);
        }

        return fields.Has("storeys") ? Derived(fields, row, period) : null;
    }

    private Springs? Derived(Fields fields, RowFields? row, double? period)
    {
        fields.Require("the stick", "height");
        if (fields.Has(ForceUnits.Key))
        {
            _problems.Error(
                fields.PlaceOf(ForceUnits.Key),
                "a stick from a capacity curve has no true masses or forces. Remove this, or list its storeys.");
        }

        var count = (int?)fields.Integer("storeys", Bounds.From(1, Stick.MaxStoreys));
        var height = fields.Number("height", Height);
        var rule = _hysteresis.Read(row);
        var backbones = new BackboneReader(_stick, row, period).Read();
        if (backbones is not var (positive, negative) || count is null || height is null || rule is null)
        {
            return null;
        }

        return fields.Attempt(fields.Place, () => CapacityCurve.Storeys(positive, negative, rule, count.Value, height.Value)) is { } storeys
            ? new(storeys, _hysteresis.IsAssumed(row), CapacityCurve.RoofAtEnd(positive, negative, count.Value))
            : null;
    }

    private Springs? Listed(YamlValue list, Fields stick, RowFields? row)
    {
        if (!stick.Has("p_delta"))
        {
            _problems.Error(_stick.Place, NeedsPDelta);
        }

        foreach (var key in CurveKeys.Where(key => key != "period" && stick.Has(key)))
        {
            _problems.Error(
                stick.PlaceOf(key), $"the storeys are listed, so '{key}' has no effect. Remove it, or give 'storeys' as a number.");
        }

        var storeys = list.Items().Select(item => _problems.Try(() => item.Map(StoreyKeys))).OfType<YamlMap>().ToList();
        foreach (var storey in storeys)
        {
            storey.Require("the storey", stick.Has("height") ? ["mass"] : ["mass", "height"]);
        }

        var masses = storeys.ConvertAll(storey => storey.Number("mass", Bounds.Positive) ?? 1);
        List<Storey> built = [];
        foreach (var (index, storey) in storeys.Index())
        {
            if (Spring(storey, massCarried: masses.Skip(index).Sum(), row) is var (material, ends))
            {
                var height = (storey.Has("height") ? storey : stick).Number("height", Height) ?? 1;
                var byDefault = stick.Has("collapse_drift") ? null : DriftAtEnd(material, ends, height);
                built.Add(new(masses[index], height, material) { CollapseDrift = storey.Number("collapse_drift", Drift) ?? byDefault });
            }
        }

        var ruleIsAssumed = _hysteresis.IsAssumed(row) && storeys.Exists(storey => storey.Has("backbone") && !storey.Has("hysteresis"));
        return built.Count < storeys.Count ? null : new([.. built], ruleIsAssumed, CollapseRoof: null);
    }

    // A backbone's strengths are the storey's shear over the weight that it carries.
    private ListedSpring? Spring(YamlMap storey, double massCarried, RowFields? row)
    {
        var hasKeysOfABackbone = storey.Has("backbone_negative") || storey.Has("hysteresis");
        if (storey.Has("material") == storey.Has("backbone") || (storey.Has("material") && hasKeysOfABackbone))
        {
            _problems.Error(storey.Place, "a storey needs either a 'material' alone, or a 'backbone' of points with its 'hysteresis'.");
            return null;
        }

        if (storey.Has("material"))
        {
            return storey.Parse("material", Material.Parse) is { } pasted ? new(pasted, pasted.LastDisplacement) : null;
        }

        var rule = storey.Has("hysteresis") ? new HysteresisReader(storey).Read(row: null) : _hysteresis.Read(row);
        return new BackboneReader(storey, null, null).Read() is var (positive, negative) && rule is not null
            && storey.Attempt(storey.Place, () => rule(positive.Scaled(1, massCarried), negative.Scaled(1, massCarried))) is { } material
            ? new(material, (positive.Points[^1].Displacement, negative.Points[^1].Displacement))
            : null;
    }

    private sealed record ListedSpring(Material Material, (double Positive, double Negative)? Ends);

    private sealed record Springs(Storey[] Storeys, bool RuleIsAssumed, RoofLimit? CollapseRoof);
}
