using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using FragilityCluster.Campaigns.Records;
using FragilityCluster.Campaigns.Structures;
using FragilityCluster.Formats;

namespace FragilityCluster.Reporting;

/// <summary>The content of <c>summary.json</c>, the only result file that differs from one run to the next.</summary>
internal sealed record Summary
{
    public const string FileName = "summary.json";

    public required string Version { get; init; }

    public required int EngineVersion { get; init; }

    /// <summary>The versions that planned and computed the campaign, for the report.</summary>
    [JsonIgnore]
    public string Stamp { get; init; } = "";

    /// <summary>Each external engine, with its version.</summary>
    public IReadOnlyList<string> Solvers { get; init; } = [];

    public required string Campaign { get; init; }

    public required string Name { get; init; }

    public required long Seed { get; init; }

    public required InputHashes InputHashes { get; init; }

    /// <summary>The names of each analysis's record sets, by its id. A summary of release 0.1.0 has none.</summary>
    public IReadOnlyDictionary<string, string[]>? RecordSets { get; init; }

    /// <summary>The campaign's <c>runs_file</c>, which tells its own table of runs from an earlier export.</summary>
    public string? RunsFile { get; init; }

    public required bool Simulated { get; init; }

    public required bool Partial { get; init; }

    public required long RunsComputed { get; init; }

    public required long RunsReused { get; init; }

    /// <summary>The integration steps of all runs, computed or reused.</summary>
    public required long Steps { get; init; }

    /// <summary>Those among them that were scaled from a linear response, and not computed.</summary>
    public required long StepsSkipped { get; init; }

    public required int UnitsTotal { get; init; }

    /// <summary>Null, like the timings, for results from a cluster.</summary>
    public Machine? Machine { get; init; }

    public Timings? Timings { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    public required IReadOnlyList<FailedUnit> FailedUnits { get; init; }

    /// <summary>The summary in a folder of results, or null if it has none.</summary>
    public static Summary? In(string folder)
    {
        var path = Path.Combine(folder, FileName);
        try
        {
            return File.Exists(path) ? JsonSerializer.Deserialize(File.ReadAllBytes(path), SummaryJson.Default.Summary) : null;
        }
        catch (JsonException)
        {
            throw new InputException(new(path), "this is not the summary that was written. Write the results again.");
        }
    }

    public void WriteTo(Stream output)
    {
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };
        using var writer = new Utf8JsonWriter(output, options);
        JsonSerializer.Serialize(writer, this, SummaryJson.Default.Summary);
        writer.Flush();
        output.WriteByte((byte)'\n');
    }
}

/// <summary>SHA-256 of the whole checked campaign, and of each record by set and id.</summary>
internal sealed record InputHashes(string Campaign, IReadOnlyDictionary<string, Dictionary<string, string>> Records)
{
    /// <summary>The hash of each structure's nominal model, by its id. A summary of release 0.1.0 has none.</summary>
    public IReadOnlyDictionary<string, string>? Models { get; init; }

    public static string Of(Model model) => ContentHash.Key(model.Fingerprint());
}

internal sealed record Machine(string Host, int Threads, int VectorBits);

internal sealed record Timings(
    DateTimeOffset Started, double ReadSeconds, double ComputeSeconds, double WriteSeconds, double TotalSeconds, double CpuSeconds);

internal sealed record FailedUnit(int Unit, string Error);

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals)]
[JsonSerializable(typeof(Summary))]
[JsonSerializable(typeof(Receipt))]
internal sealed partial class SummaryJson : JsonSerializerContext;
