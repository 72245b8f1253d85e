using FragilityCluster.Campaigns;
using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Workflow.Assessing;
using FragilityCluster.Workflow.Store;

namespace FragilityCluster.Workflow.Planning;

/// <summary>The units that a campaign has so far, and those of them that lack a result, in order.</summary>
internal sealed record Survey(int Units, IReadOnlyList<int> Unfinished);

/// <summary>All that a coordinator knows of a campaign's plan.</summary>
internal interface IStagePlanner
{
    /// <summary>
    /// Says what is left to do. A coordinator asks at the start, and whenever every unit that it knows is done or set aside.
    /// It may ask twice, and two coordinators may ask at once.
    /// </summary>
    /// <param name="journal">The campaign's <see cref="StoredCampaign.Journal"/>.</param>
    /// <param name="setAside">Units that will not be tried again unless the user asks.</param>
    /// <returns>Null if the campaign has been deleted.</returns>
    Survey? Survey(string journal, IReadOnlyCollection<int> setAside);
}

/// <summary>
/// Plans each later stage from what the store holds. A case goes from its responses to a fit, whose result may ask for more
/// responses, or for blocks of replications and then their merge. Nothing is computed here, and the plan is a function of the results.
/// </summary>
internal sealed class StagePlanner(IStore store) : IStagePlanner
{
    public Catalog Catalog { get; init; } = Catalog.Default;

    public Survey? Survey(string journal, IReadOnlyCollection<int> setAside)
    {
        var aside = setAside.ToHashSet();
        Campaign? campaign = null;
        var hasPlanned = false;
        while (store.Campaigns.Find(StoredCampaign.IdOf(journal)) is { } stored && stored.Journal == journal)
        {
            var unfinished = store.Results.UnfinishedUnits(stored.Id);
            var waiting = unfinished.Where(unit => !aside.Contains(unit)).ToList();

            // Planning goes through every case, so it waits while there is work that is sure to be wanted.
            var isBusy = waiting is [var first, ..] && (hasPlanned || HasResponses(stored, first));

            // Another version's definition and results may not even be readable.
            var isOurs = stored.Stamp == Versions.Stamp;
            if (isOurs && !isBusy)
            {
                campaign ??= Catalog.FromJson(store.Blobs.Get(stored.DefinitionHash));
                if (NextStage(campaign, stored, aside) is not { } stage)
                {
                    continue;
                }

                if (stage.Tasks.Any())
                {
                    store.Campaigns.Extend(stored, stage);
                    hasPlanned = true;
                    continue;
                }
            }

            // If another planner has added a stage meanwhile, these units are not those of that total.
            if (store.Campaigns.Find(stored.Id)?.Units == stored.Units)
            {
                // Only its own version knows whether it has another stage, so until then one unit stands for that.
                var mayGoOn = !isOurs && !Upgrade.EndedUnderAnother(stored) && waiting is [];
                return mayGoOn ? new(stored.Units + 1, [.. unfinished, stored.Units]) : new(stored.Units, unfinished);
            }
        }

        return null;
    }

    // A fit is replaced only if it lacked some responses, or has asked for more.
    private static bool HasLastingFit(List<ManifestRow> rows) =>
        rows.Exists(row => row.Task is { Kind: TaskKind.Fit, IsWhole: true }) && Request(rows) is not FitResult.MoreResponses;

    private static FitResult? Request(List<ManifestRow> rows) =>
        rows.FindLast(row => row.Task.Kind is TaskKind.Fit or TaskKind.Merge).Result is { } result ? FitResult.Request(result) : null;

    private static void AddNextTasks(StageBuilder stage, CaseRows gathered, FitKeys keys, HashSet<int> setAside)
    {
        var (subject, rows) = gathered;
        var ofKind = rows.ToLookup(row => row.Task.Kind);
        var responses = ofKind[TaskKind.Response];
        stage.Note(subject.Id, rows[0].Task.Place.Bundle);
        var awaitsResponses = responses.Any(row => row.Result is null && !setAside.Contains(row.Task.Unit));

        // The outline leaves out the responses of a case whose fit lasts.
        var areResponsesLeftOut = subject.Analysis.RunsHistories && !responses.Any();
        if (awaitsResponses || (areResponsesLeftOut && !ofKind.Contains(TaskKind.Fit)))
        {
            return;
        }

        var isWhole = responses.All(row => row.Result is not null);
        var fit = ofKind[TaskKind.Fit].FirstOrDefault().Task;
        var key = areResponsesLeftOut ? fit.Key : keys.Of(subject, rows);
        if (fit.Key != key)
        {
            stage.AddFit(subject, key, isWhole, replacesAnother: ofKind.Contains(TaskKind.Fit));
            foreach (var sequel in isWhole ? subject.Sequels() : [])
            {
                stage.AddSequel(sequel);
            }

            return;
        }

        switch (Request(rows))
        {
            case FitResult.MoreResponses more:
                var planned = responses.Select(row => new Slot(row.Task.Part, row.Task.Record, row.Task.Realization));
                stage.AddResponses(subject, [.. more.Slots.Except(planned)]);
                break;
            case FitResult.Resampling resampling when !ofKind.Contains(TaskKind.Block):
                stage.AddBlocks(subject, key, resampling.Replications);
                break;
            case FitResult.Resampling when ofKind[TaskKind.Block].All(row => row.Result is not null):
                stage.AddMerge(subject, key);
                break;
        }
    }

    private bool HasResponses(StoredCampaign stored, int unit) =>
        store.Results.Open(stored.Id, unit) is { Tasks: [] or [{ Kind: TaskKind.Response }, ..] };

    // Null if damaged results were removed, so that more units are unfinished than were thought to be.
    private Stage? NextStage(Campaign campaign, StoredCampaign stored, HashSet<int> setAside)
    {
        var stage = new StageBuilder(campaign);
        var keys = new FitKeys();
        using var snapshot = store.Results.Snapshot(stored.Id);
        try
        {
            foreach (var gathered in CaseRows.Gather(campaign, snapshot.Outline(HasLastingFit)))
            {
                AddNextTasks(stage, gathered, keys, setAside);
            }
        }
        catch (DamagedResultException)
        {
            return null;
        }

        return stage.Build(stored.Units);
    }
}
