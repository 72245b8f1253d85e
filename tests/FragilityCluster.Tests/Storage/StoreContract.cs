using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Campaigns.Records;
using FragilityCluster.Storage;
using FragilityCluster.Storage.Plans;
using FragilityCluster.Tests.Support;
using FragilityCluster.Workflow.Loading;
using FragilityCluster.Workflow.Planning;
using FragilityCluster.Workflow.Running;
using FragilityCluster.Workflow.Store;

namespace FragilityCluster.Tests.Storage;

/// <summary>What every database must do. Each check takes a new, empty one.</summary>
internal static partial class StoreContract
{
    public static readonly Dictionary<string, Func<Database, Task>> Checks =
        new Func<Database, Task>[]
        {
            Many_nodes_can_create_the_tables_at_once,
            A_store_from_a_later_version_is_refused,
            A_store_that_lacks_a_table_is_refused_and_not_mended,
            A_campaign_of_earlier_versions_is_planned_again_once_no_member_of_those_is_left,
            Adding_a_campaign_again_changes_nothing,
            The_first_result_wins_and_a_snapshot_sees_no_later_one,
            Tasks_that_share_a_result_count_its_runs_once,
            Deleting_a_campaign_frees_just_what_no_other_uses,
            External_runs_stay_while_any_campaign_holds_their_task_and_count_for_the_one_that_made_them,
            Planners_that_survey_at_once_add_each_stage_once_and_replace_a_partial_fit,
            Results_that_are_damaged_between_stages_are_computed_again_and_never_used,
            A_unit_that_lost_a_result_while_it_was_out_is_not_done,
            A_pack_that_cannot_be_found_is_computed_again_for_every_campaign_that_shares_it,
            A_damaged_series_does_not_take_the_place_of_another,
            A_damaged_plan_is_made_anew_when_its_campaign_is_added_again,
            A_block_reads_no_result_but_the_responses,
            Deleting_a_campaign_frees_its_part_of_a_shared_pack,
            Results_that_fill_several_rows_are_read_counted_and_freed_one_by_one,
            Campaigns_that_are_added_at_once_share_their_results,
            A_stale_coordinator_cannot_undo_a_later_ones_record,
            Of_nodes_that_found_a_cluster_at_once_one_succeeds,
            A_new_cluster_evicts_one_whose_entries_have_lapsed,
            Only_a_member_can_evict_and_only_one_that_is_silent,
        }.ToDictionary(check => check.Method.Name);

    private static async Task Many_nodes_can_create_the_tables_at_once(Database database)
    {
        var versions = await AtOnce(8, _ => Schema.Migrate(database));

        Assert.Equal(Assert.Single(versions.Distinct()), Count(database, "schema_version"));
    }

    private static Task A_store_from_a_later_version_is_refused(Database database)
    {
        Schema.Migrate(database);
        database.Use(connection => connection.Execute("INSERT INTO schema_version VALUES (999)"));

        Assert.StartsWith($"{database.Name}: the store is from a newer version", Refusal(database));
        Assert.Equal(1, Count(database, "schema_version WHERE version = 999"));
        return Task.CompletedTask;
    }

    private static Task A_store_that_lacks_a_table_is_refused_and_not_mended(Database database)
    {
        Schema.Migrate(database);
        database.Use(connection => connection.Execute("DROP TABLE run_claims"));
        var before = database.Use(database.Columns);

        Assert.StartsWith($"{database.Name}: the store cannot be used (it has no column 'run_claims.", Refusal(database));
        Assert.Equal(before.Order(), database.Use(database.Columns).Order());
        return Task.CompletedTask;
    }

    private static async Task A_campaign_of_earlier_versions_is_planned_again_once_no_member_of_those_is_left(Database database)
    {
        const string Earlier = "planner 0, engine 0, statistics 0";
        using var store = new SqlStore(database);
        var (id, journal) = store.Campaigns.Add(Plan(records: 2)) is var added ? (added.Id, added.Journal) : default;
        await PutAll(store, id);
        database.Use(connection => connection.Execute($"UPDATE campaigns SET stamp = '{Earlier}'; UPDATE series SET key = 'old' || key"));
        store.Members.TryFound(new("old", "address", 1, Earlier));

        // Its responses are there and its fits are not, so it must not pass for done.
        Assert.NotEmpty(new StagePlanner(store).Survey(journal, []).Unfinished);
        Assert.Empty(Upgrade.PlanAgain(store));
        store.Members.Leave("old");
        Assert.Single((await AtOnce(4, _ => Upgrade.PlanAgain(store))).SelectMany(campaigns => campaigns));

        Assert.Null(new StagePlanner(store).Survey(journal, []));
        Assert.Equal([0, 1], store.Results.UnfinishedUnits(id));
        Assert.NotEmpty(store.Results.Open(id, 0).Tasks);
        database.Use(connection => connection.Execute("UPDATE campaigns SET stamp = 'planner 999'"));
        Assert.Empty(Upgrade.PlanAgain(store));
        Assert.Null(store.Results.Open(id, 0));
    }

    private static string Refusal(Database database) => Assert.Throws<StoreException>(() => new SqlStore(database)).Message;

    private static async Task Adding_a_campaign_again_changes_nothing(Database database)
    {
        using var store = new SqlStore(database);
        var submission = Plan(records: 3) with { Name = "'); DROP TABLE packs; --" };

        var added = await AtOnce(4, _ => store.Campaigns.Add(submission));

        Assert.Single(added.Select(campaign => campaign.Journal).Distinct());
        Assert.Equal(submission.Name, Assert.Single(store.Campaigns.All()).Name);
        Assert.Equal([0, 1, 2], store.Results.UnfinishedUnits(submission.Id));
    }

    private static async Task The_first_result_wins_and_a_snapshot_sees_no_later_one(Database database)
    {
        using var store = new SqlStore(database);
        var id = store.Campaigns.Add(Plan(records: 2)).Id;
        var unit = store.Results.Open(id, 0);
        await Put(store, unit, content: 1);
        await Put(store, unit, content: 2);

        using var snapshot = store.Results.Snapshot(id);
        Assert.Equal(2 * 7, snapshot.Runs());
        await Put(store, store.Results.Open(id, 1), content: 3);

        Assert.Equal([[1], null, [1], null], snapshot.Read().Select(task => task.Result));
        Assert.Empty(store.Results.UnfinishedUnits(id));
    }

    private static async Task Tasks_that_share_a_result_count_its_runs_once(Database database)
    {
        using var store = new SqlStore(database);
        var plan = Plan(records: 2);
        var task = plan.Manifest.First();
        var id = store.Campaigns.Add(plan with { Manifest = [task, task with { Structure = task.Structure + 1 }] }).Id;
        await PutAll(store, id);

        using var snapshot = store.Results.Snapshot(id);
        Assert.Equal((2, 7), (snapshot.Read().Count(row => row.Result is not null), snapshot.Runs()));
    }

    private static async Task Deleting_a_campaign_frees_just_what_no_other_uses(Database database)
    {
        using var store = new SqlStore(database);
        var (waiting, claimed) = (ContentHash.Of([1]), ContentHash.Of([2]));
        store.Blobs.Put(waiting, [1]);
        store.Blobs.Put(claimed, [2]);
        var (large, small) =
            (store.Campaigns.Add(Plan(records: 3) with { Uploads = [claimed] }).Id, store.Campaigns.Add(Plan(records: 2)).Id);
        await PutAll(store, large);

        store.Campaigns.Delete(large);

        // Two buildings under two records; those records, one definition, and the upload whose campaign is yet to come.
        Assert.Equal((4, 4), (Results(database), Count(database, "blobs")));
        Assert.All([0, 1], unit => Assert.Empty(store.Results.Open(small, unit).Tasks));
        store.Campaigns.Delete(small);
        Assert.Equal((0, 0, 1), (Results(database), Count(database, "series"), Count(database, "blobs")));
        Assert.Equal([1], store.Blobs.Get(waiting));
    }

    private static Task External_runs_stay_while_any_campaign_holds_their_task_and_count_for_the_one_that_made_them(Database database)
    {
        using var store = new SqlStore(database);
        var (large, small) = (store.Campaigns.Add(Plan(records: 3)).Id, store.Campaigns.Add(Plan(records: 2)).Id);
        var (shared, own) = (store.Results.Open(large, 0).Tasks[0].Key, store.Results.Open(large, 2).Tasks[0].Key);
        foreach (var (task, run, isAsked) in new[] { (shared, "asked", true), (shared, "guessed", false), (own, "own", true) })
        {
            Assert.Null(store.Runs.Claim(task, run, isAsked));
            store.Runs.Put(large, run, [1]);
        }

        Assert.Equal([1], store.Runs.Put(small, "asked", [2]));
        Assert.Equal((2, 0), (Computed(large), Computed(small)));
        Assert.Equal([1], store.Runs.Claim(shared, "guessed", isAsked: true));
        Assert.Equal([1], store.Runs.Claim(shared, "guessed", isAsked: false));
        Assert.Equal(3, Computed(large));

        store.Campaigns.Delete(large);
        Assert.Equal(2, Count(database, "external_runs"));
        store.Campaigns.Delete(small);
        Assert.Equal((0, 0), (Count(database, "external_runs"), Count(database, "run_claims")));
        return Task.CompletedTask;

        long Computed(string campaign)
        {
            using var snapshot = store.Results.Snapshot(campaign);
            return snapshot.Runs();
        }
    }

    private static async Task Planners_that_survey_at_once_add_each_stage_once_and_replace_a_partial_fit(Database database)
    {
        using var store = new SqlStore(database);
        var (campaign, runner) = (store.Campaigns.Add(Plan(records: 2)), new UnitRunner(store));
        await runner.Run(campaign.Id, 0, default);
        await AssertSurveyAsync([], 2, [1]);
        await AssertSurveyAsync([1], 3, [1, 2]);

        // The partial fit is overtaken by the retried response, and must store nothing under its key.
        await runner.Run(campaign.Id, 1, default);
        await runner.Run(campaign.Id, 2, default);
        Assert.Equal(4, Results(database));
        await AssertSurveyAsync([], 4, [3]);
        await runner.Run(campaign.Id, 3, default);
        await AssertSurveyAsync([], 4, []);
        var tasks = database.Use(connection => new PlanTables(connection, campaign.Id).All().Count());
        Assert.Equal((6, 0), (tasks, store.Campaigns.Find(campaign.Id).RunsAtStart));

        async Task AssertSurveyAsync(int[] setAside, int units, int[] unfinished) =>
            Assert.All(await AtOnce(3, _ => new StagePlanner(store).Survey(campaign.Journal, setAside)), survey =>
                Assert.Equal([units, .. unfinished], survey.Unfinished.Prepend(survey.Units)));
    }

    private static async Task Deleting_a_campaign_frees_its_part_of_a_shared_pack(Database database)
    {
        using var store = new SqlStore(database);
        var plan = Plan(records: 2);
        var both = store.Campaigns.Add(plan).Id;
        await PutAll(store, both);
        var one = store.Campaigns.Add(plan with { Id = "one", Manifest = plan.Manifest.Where(task => task.Structure == 1) }).Id;

        store.Campaigns.Delete(both);

        using var snapshot = store.Results.Snapshot(one);
        Assert.Equal([[1], [1]], snapshot.Read().Select(row => row.Result));
        Assert.Equal(2, Results(database));
    }

    private static async Task Results_that_fill_several_rows_are_read_counted_and_freed_one_by_one(Database database)
    {
        using var store = new SqlStore(database);
        var tasks = Enumerable.Range(0, 40).Select(structure => new PlannedTask(0, ContentHash.Key($"{structure}"), 0, structure, 0));
        var plan = Plan(records: 1) with { Manifest = tasks };
        var all = store.Campaigns.Add(plan).Id;
        var unit = store.Results.Open(all, 0);
        await store.Results.PutAsync(unit, [.. tasks.Select(task => (task.Key, new TaskResult(Content(task), Runs: 7)))], default);
        var wanted = tasks.Where(task => task.Structure % 3 == 0).ToList();
        var some = store.Campaigns.Add(plan with { Id = "some", Manifest = wanted }).Id;

        store.Campaigns.Delete(all);

        using var snapshot = store.Results.Snapshot(some);
        Assert.Equal(wanted.Select(Content), snapshot.Read().Select(row => row.Result));
        Assert.Equal((14, 14 * 7L), (Results(database), snapshot.Runs()));

        static byte[] Content(PlannedTask task) => [.. Enumerable.Repeat((byte)task.Structure, 300 * task.Structure)];
    }

    private static async Task Campaigns_that_are_added_at_once_share_their_results(Database database)
    {
        using var store = new SqlStore(database);
        var plan = Plan(records: 2);

        var ids = await AtOnce(4, number => store.Campaigns.Add(plan with { Id = $"campaign {number}" }).Id);
        await PutAll(store, ids[0]);

        Assert.All(ids[1..], id => Assert.Empty(store.Results.Open(id, 1).Tasks));
    }

    private static Task A_stale_coordinator_cannot_undo_a_later_ones_record(Database database)
    {
        using var store = new SqlStore(database);
        var campaign = store.Campaigns.Add(Plan(records: 2));

        store.Campaigns.Record(campaign.Journal, 9, new(CampaignState.Running, 1, 0));
        store.Campaigns.Record(campaign.Journal, 8, new(CampaignState.Paused, 0, 0));

        Assert.Equal(new(CampaignState.Running, 1, 0), Assert.Single(store.Campaigns.Running()).Standing);
        return Task.CompletedTask;
    }

    private static async Task Of_nodes_that_found_a_cluster_at_once_one_succeeds(Database database)
    {
        using var store = new SqlStore(database);

        var founded = await AtOnce(8, number => store.Members.TryFound(Member($"node-{number}")));

        var founder = $"node-{Array.IndexOf(founded, Assert.Single(founded, succeeded => succeeded))}";
        Assert.False(store.Members.TryEnter(Member("stranger"), ["stranger", "its fellow"]));
        Assert.True(store.Members.TryEnter(Member("fellow"), ["fellow", founder]));
        Assert.Equal(["fellow", founder], store.Members.Live().Select(member => member.Node));
    }

    private static Task Only_a_member_can_evict_and_only_one_that_is_silent(Database database)
    {
        using var store = new SqlStore(database);
        var silence = TimeSpan.FromMinutes(10);
        Assert.True(store.Members.TryFound(Member("one")) && store.Members.TryEnter(Member("other"), ["one"]));
        Assert.False(store.Members.TryEvict("other", silence, by: "one"));

        database.Use(connection => connection.Execute("UPDATE members SET renewed_at = renewed_at - 601000"));

        Assert.False(store.Members.TryEvict("other", silence, by: "stranger"));
        Assert.True(store.Members.TryEvict("other", silence, by: "one"));
        Assert.False(store.Members.TryEvict("one", silence, by: "other"));
        Assert.False(store.Members.TryRenew("other", ["one", "other"]));
        Assert.True(store.Members.TryRenew("one", ["one", "other"]));
        return Task.CompletedTask;
    }

    private static Task A_new_cluster_evicts_one_whose_entries_have_lapsed(Database database)
    {
        using var store = new SqlStore(database);
        Assert.True(store.Members.TryFound(Member("old")));
        Lapse();
        Assert.True(store.Members.TryRenew("old", ["old"]));
        Assert.False(store.Members.TryFound(Member("new")));

        Lapse();

        Assert.True(store.Members.TryFound(Member("new")));
        Assert.False(store.Members.TryRenew("old", ["old"]));
        return Task.CompletedTask;

        void Lapse() => database.Use(connection => connection.Execute("UPDATE members SET renewed_at = renewed_at - 11000"));
    }

    public static Submission Plan(int records)
    {
        using var study = new Study(records);
        return Planner.Plan(CampaignFile.Load(study.Campaign, new()));
    }

    private static Task Put(SqlStore store, OpenUnit unit, byte content) =>
        store.Results.PutAsync(unit, [.. unit.Tasks.Select(task => (task.Key, new TaskResult([content], Runs: 7)))], default);

    private static Task PutAll(SqlStore store, string id) =>
        Task.WhenAll(store.Results.UnfinishedUnits(id).Select(unit => Put(store, store.Results.Open(id, unit), content: 1)));

    private static int Results(Database database) => BitFlips.Packs(database).Sum(pack => pack.Head.Count);

    private static MemberEntry Member(string name) => new(name, name, 1, "stamp");

    private static int Count(Database database, string table) =>
        (int)database.Use(connection => connection.Number($"SELECT COUNT(*) FROM {table}"));

    private static Task<T[]> AtOnce<T>(int count, Func<int, T> work) => Task.WhenAll(Enumerable.Range(0, count).Select(number =>
        Task.Factory.StartNew(() => work(number), default, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
}
