using FragilityCluster.Campaigns.Definition;

namespace FragilityCluster.Workflow.Store;

/// <summary>The results of tasks, by key. Where a coordinator's journal and these differ, these are the truth.</summary>
internal interface IResultStore
{
    /// <summary>The units of a campaign that are not done, in order.</summary>
    IReadOnlyList<int> UnfinishedUnits(string campaign);

    /// <summary>An outline of each unit from <paramref name="firstUnit"/> on, in order.</summary>
    IReadOnlyList<UnitOutline> Units(string campaign, int firstUnit);

    /// <summary>What is left of a unit. It is null if the unit is done, or is not for this version to compute.</summary>
    OpenUnit? Open(string campaign, int unit);

    /// <summary>A reader of a few cases, for one thread. It may not see the results that are stored after its first use.</summary>
    ICaseReader Cases(string campaign);

    /// <summary>Reads all a campaign's results, and removes those that do not match their checksums.</summary>
    void RemoveDamaged(string campaign);

    /// <summary>
    /// Stores results of a unit's tasks, and with the last of them the unit is done. The first result of a task wins.
    /// It outwaits a passing failure, and completes once they are stored.
    /// </summary>
    Task PutAsync(OpenUnit unit, IReadOnlyList<(string Key, TaskResult Result)> results, CancellationToken cancellation);

    /// <summary>A campaign's results as they stand now. Those stored later are not seen.</summary>
    IResultSnapshot Snapshot(string campaign);
}

internal interface ICaseReader
{
    /// <summary>
    /// A case's tasks of one kind with their results, in the order of the output. A damaged result is removed, and is missing.
    /// </summary>
    IReadOnlyList<ManifestRow> Read(CaseId subject, TaskKind kind);
}

internal interface IResultSnapshot : IDisposable
{
    /// <summary>
    /// The response histories in the results; a task that the campaign names twice counts once. Of external runs, just those that
    /// this campaign both computed and asked for.
    /// </summary>
    long Runs();

    /// <summary>The external runs that this campaign asked for, and that another had computed.</summary>
    long ExternalRunsOfOthers();

    /// <summary>Streams every task in the order of the output, with its result if it has one.</summary>
    /// <exception cref="DamagedResultException">A result does not match its checksum.</exception>
    IEnumerable<ManifestRow> Read();

    /// <summary>As <see cref="Read"/>, but the results of responses and of blocks are empty. It is all that planning needs.</summary>
    /// <param name="fitsSuffice">
    /// Given the rows of a case's fit, blocks and merge, it says whether the rows of its responses may be left out.
    /// None is left out while any unit is unfinished.
    /// </param>
    IEnumerable<ManifestRow> Outline(Predicate<List<ManifestRow>> fitsSuffice);
}

/// <summary>What decides how long a unit takes. Its tasks are much alike, so one analysis, structure and part stand for all.</summary>
internal readonly record struct UnitOutline(int Tasks, TaskKind Kind, int Analysis, int Structure, int Part);

/// <summary>A unit that is not done.</summary>
/// <param name="Campaign">Its campaign.</param>
/// <param name="Number">Its number there.</param>
/// <param name="Token">Tells the store whether the unit has lost any result since.</param>
/// <param name="Tasks">Those that have no result, each key once. There are none if other units have computed them all.</param>
internal sealed record OpenUnit(string Campaign, int Number, long Token, PlannedTask[] Tasks);
