using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Campaigns.Records;
using FragilityCluster.Campaigns.Results;
using FragilityCluster.Campaigns.Structures;
using FragilityCluster.Dynamics.Kernel;
using FragilityCluster.GroundMotion.Intensity;
using static System.FormattableString;

namespace FragilityCluster.Methods.Tasks;

/// <summary>A task of one response history.</summary>
/// <param name="Model">The model to run.</param>
/// <param name="Shaker">Opens its engine.</param>
/// <param name="Im">The record's measure. It is null if the record is measured by a task of its own.</param>
/// <param name="Level">The intensity to which the record is scaled. It is null if the record is run as it is.</param>
internal sealed record SingleRun(Model Model, Shaker Shaker, RecordMeasure? Im = null, double? Level = null) : IResponseTask
{
    // The task can be cancelled after so many runs.
    private const int RunsAtOnce = 8 * LaneArrays.Capacity;

    public int ExpectedRuns => 1;

    public IEnumerable<IntensityMeasure> Measures => Im is { } im ? [im.Measure] : [];

    /// <summary>Reads its result. The intensity is 1 if the task had no <see cref="Im"/>.</summary>
    public static RunRow Read(Case subject, StoredResponse result)
    {
        var (unscaledIm, curve) = StoredCurve.Decode(result.Content);
        var (im, response) = curve.Points[0];
        return new(subject.TrialOf(result), im, im / unscaledIm, response);
    }

    public string Fingerprint()
    {
        var edps = Shaker.EdpFingerprint(Model);
        if (Im is not { } im)
        {
            return $"cloud|{Model.Fingerprint()}{edps}";
        }

        var scaling = Level is null ? "unscaled" : Invariant($"stripe {Level}");
        return Invariant($"{scaling} {im.Damping}|{Model.Fingerprint()}|{im.Fingerprint()}{edps}");
    }

    public IReadOnlyList<TaskResult> Run(IReadOnlyList<IResponseTask> batch, RecordSpectra record, TaskContext context)
    {
        var table = Shaker.Open(Model, record, context);
        List<TaskResult> results = [];
        foreach (var tasks in batch.Cast<SingleRun>().Chunk(RunsAtOnce))
        {
            context.Engine.Cancellation.ThrowIfCancellationRequested();
            var runs = Array.ConvertAll(tasks, task => task.Scaled(record));
            var responses = table.Run(Array.ConvertAll(runs, run => (run.Model, run.Im / run.UnscaledIm)));
            foreach (var (run, response) in runs.Zip(responses))
            {
                results.Add(new(StoredCurve.Of(run.UnscaledIm, run.Im, response).Encode(), Runs: 1));
            }
        }

        return results;
    }

    private (Model Model, double UnscaledIm, double Im) Scaled(RecordSpectra record)
    {
        var unscaledIm = Im?.Of(record) ?? 1;
        return (Model, unscaledIm, Level ?? unscaledIm);
    }
}
