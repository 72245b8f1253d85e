using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Campaigns.Records;
using FragilityCluster.Workflow.Planning;
using FragilityCluster.Workflow.Running;
using FragilityCluster.Workflow.Store;

namespace FragilityCluster.Tests.Campaigns;

public sealed class StagePlannerTests : IDisposable
{
    private readonly StagedCampaign _campaign = new StagedCampaign(records: 3).Submit("im: Sa(0.5), method: ida");

    [Fact]
    public async Task The_responses_of_fitted_cases_are_not_read_again()
    {
        await _campaign.FinishAsync();
        SpoilTheListsOfResponses();

        Assert.Empty(Survey().Unfinished);
    }

    [Fact]
    public async Task A_fit_that_lacked_some_responses_is_replaced_once_every_unit_is_done()
    {
        await _campaign.FinishAsync(setAside: 0);
        await new UnitRunner(_campaign.Store).Run(_campaign.Stored.Id, unit: 0, default);

        var refit = _campaign.Store.Results.Open(_campaign.Stored.Id, Assert.Single(Survey().Unfinished));

        Assert.Equal([(TaskKind.Fit, true), (TaskKind.Fit, true)], refit.Tasks.Select(task => (task.Kind, task.IsWhole)));
    }

    [Fact]
    public async Task Cases_beyond_a_page_of_the_plan_are_each_outlined_once_and_in_order()
    {
        // Only the cases from 120 to 139 lack a fit, and they lie in the second hundred.
        var responses = Enumerable.Range(0, 250).Select(structure => TaskOf(structure, TaskKind.Response)).ToList();
        var fits = Enumerable.Range(0, 250).Where(structure => structure / 20 != 6).Select(structure => TaskOf(structure, TaskKind.Fit));
        var store = _campaign.Store;
        store.Campaigns.Add(new("many", "many", "", new Dictionary<string, Func<byte[]>>(), responses.Concat(fits)));
        var unit = store.Results.Open("many", 0);
        await store.Results.PutAsync(unit, [.. unit.Tasks.Select(task => (task.Key, new TaskResult([1], Runs: 0)))], default);

        using var snapshot = store.Results.Snapshot("many");
        var outline = snapshot.Outline(rows => rows.Count > 0).ToLookup(row => row.Task.Kind, row => row.Task.Structure);

        Assert.Equal(Enumerable.Range(100, 100), outline[TaskKind.Response]);
        Assert.Equal(fits.Select(fit => fit.Structure), outline[TaskKind.Fit]);

        static PlannedTask TaskOf(int structure, TaskKind kind) =>
            new(0, ContentHash.Key($"{structure} {kind}"), 0, structure, 0) { Kind = kind };
    }

    public void Dispose() => _campaign.Dispose();

    private Survey Survey() => new StagePlanner(_campaign.Store).Survey(_campaign.Stored.Journal, []);

    private void SpoilTheListsOfResponses()
    {
        var sql = "UPDATE case_tasks SET tasks = x'00' WHERE fits = 0";
        Assert.Equal(2, _campaign.Store.Database.Use(connection => connection.Execute(sql)));
    }
}
