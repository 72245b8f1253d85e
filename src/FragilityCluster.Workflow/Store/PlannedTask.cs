using FragilityCluster.Campaigns.Definition;

namespace FragilityCluster.Workflow.Store;

/// <summary>The steps of a case, in their order. The store keeps these numbers.</summary>
internal enum TaskKind
{
    Response = 0,
    Fit = 1,

    /// <summary>Some of the replications of every fit of a case.</summary>
    Block = 2,

    /// <summary>The fit again, with the blocks.</summary>
    Merge = 3,
}

/// <summary>
/// A row of a manifest. Its indices into the campaign give its place in the output. For a block, <paramref name="Record"/> is its number.
/// </summary>
internal readonly record struct PlannedTask(int Unit, string Key, int Analysis, int Structure, int Record)
{
    public int Site { get; init; } = -1;

    public TaskKind Kind { get; init; }

    public int Part { get; init; }

    public int FromState { get; init; }

    public int Realization { get; init; }

    /// <summary>For a fit: whether every response of its case had a result when it was planned.</summary>
    public bool IsWhole { get; init; }

    /// <summary>
    /// The part of its key that it shares with the same task under other records. A task that has no record is a series of its own.
    /// The store does not give this back, nor <see cref="RecordKey"/>.
    /// </summary>
    public string Series { get; init; } = Key;

    /// <summary>The rest of its key.</summary>
    public string RecordKey { get; init; } = "";

    /// <summary>Where its result is kept. The store chooses that when it takes the task.</summary>
    public ResultPlace Place { get; init; }

    public CaseId Case => new(Analysis, Structure, Site, FromState);

    /// <summary>A task of a case, in no unit yet.</summary>
    public static PlannedTask Of(CaseId subject, string key, int record) =>
        new(0, key, subject.Analysis, subject.Structure, record) { Site = subject.Site, FromState = subject.FromState };
}

/// <summary>The place of a result in the store.</summary>
/// <param name="Bundle">Up to 32 series whose results are kept together. Reading one's reads all.</param>
/// <param name="Pack">That bundle under one record.</param>
/// <param name="Slot">The series' place in the bundle.</param>
internal readonly record struct ResultPlace(long Bundle, long Pack, int Slot);

/// <summary>A task, with its result if it has one.</summary>
internal readonly record struct ManifestRow(PlannedTask Task, byte[]? Result);

/// <summary>Further tasks of a campaign, in units that follow its last.</summary>
/// <param name="Tasks">The tasks. They may be too many to hold, so they are planned as they are read.</param>
/// <param name="Outdated">Cases whose fits and blocks were planned for other responses, and leave the manifest.</param>
internal sealed record Stage(IEnumerable<PlannedTask> Tasks, IReadOnlyList<CaseId> Outdated);
