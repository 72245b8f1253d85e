using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Dynamics.Kernel;
using FragilityCluster.Methods.Ida;
using FragilityCluster.Risk.Estimation;

namespace FragilityCluster.Workflow.Planning;

/// <summary>The size of an analysis, and about what it costs with nothing stored yet. The benchmark <c>scale</c> checks it.</summary>
internal sealed record CostEstimate(int Records, long Tasks, int Units, long Runs, double CoreSeconds, double DiskBytes)
{
    // The kernel, with AVX2. A step costs the first for each oscillator, and the second for each pass however few its lanes.
    private const double SecondsPerLaneStep = 2.5e-9;
    private const double SecondsPerPassStep = 8e-9;

    // Runs that collapse stop early, and the others go on for five periods of 40 steps or more.
    private const double ShareOfStepsTaken = 0.85;
    private const double FreeSteps = 300;

    // All but the kernel: starting and reading, tracing and writing a run, storing a task, and fitting.
    private const double SecondsToStart = 5;
    private const double SecondsPerRun = 2e-6;
    private const double SecondsPerTask = 6e-5;
    private const double SecondsPerRate = 1e-4;
    private const double SecondsPerCurve = 2e-4;
    private const double SecondsPerReplication = 3e-5;

    // On disk, in the store and in the tables together.
    private const double BytesPerStoredRun = 16;
    private const double BytesPerCsvRun = 110;
    private const double BytesPerParquetRun = 33;
    private const double BytesPerTask = 130;
    private const double BytesPerCapacity = 60;
    private const double BytesPerCurve = 5800;
    private const double BytesPerRate = 400;

    // The report's charts are thinned as its cases grow, so that they stay under a limit.
    private const double BytesOfTheReport = 4e5;
    private const double BytesOfACasesCharts = 7000;
    private const double MaxBytesOfCharts = 3.4e7;

    // A named EDP of a run takes 8 bytes in the store, and about 22 more in edps.csv.
    private const double BytesPerStoredEdp = 8;
    private const double BytesPerCsvEdp = 22;

    // In memory. The report keeps a line for each limit state, and a case is fitted and written whole, a few at a time.
    private const double BytesOfTheProgram = 2.2e8;
    private const double BytesPerThread = 1e7;
    private const double BytesPerModel = 5e4;
    private const double BytesPerRunOfACase = 1000;

    // While the tables are written, the store's reader keeps the results of neighbouring models, up to a limit.
    private const double BytesOfAModelsResults = 1.5e5;
    private const double MaxBytesOfResults = 2e8;

    /// <summary>The time of a whole run. Starting, planning and writing gain little from more than two threads.</summary>
    public static double WallSeconds(IReadOnlyList<CostEstimate> analyses, int threads)
    {
        var overhead = SecondsToStart + analyses.Sum(analysis => (SecondsPerRun * analysis.Runs) + (SecondsPerTask * analysis.Tasks));
        var parallel = analyses.Sum(analysis => analysis.CoreSeconds) - overhead;
        return (overhead / Math.Min(threads, 2)) + (parallel / threads);
    }

    /// <summary>The peak memory of a whole run, in bytes. The analyses run in one process, so it is not a sum over them.</summary>
    public static double Memory(Campaign campaign, IEnumerable<CostEstimate> analyses, int threads)
    {
        var models = Case.All(campaign).Sum(subject => (double)subject.Models);
        var maxRuns = analyses.Select(analysis => analysis.Runs).DefaultIfEmpty().Max();
        return BytesOfTheProgram + (BytesPerThread * threads) + (2 * SampleBytes(campaign)) + (BytesPerModel * models)
            + (BytesPerRunOfACase * maxRuns / campaign.Structures.Count) + Math.Min(BytesOfAModelsResults * models, MaxBytesOfResults);
    }

    /// <summary>
    /// Tasks and units are those of the first responses. Where the results decide how much is run, runs and time are the most.
    /// What a campaign costs once is shared among its analyses.
    /// </summary>
    public static CostEstimate Of(Campaign campaign, Analysis analysis)
    {
        var place = campaign.Analyses.Index().First(listed => ReferenceEquals(listed.Item, analysis)).Index;
        var intact = Case.All(campaign, place).ToList();
        var sets = analysis.Method.RecordSets.Distinct().Select(campaign.Set).ToList();
        var (runs, kernelSeconds) = Kernel(intact, sets);

        List<Case> cases = [.. intact, .. intact.SelectMany(subject => subject.Sequels())];
        long tasks = 0;
        var units = 0;
        foreach (var task in Planner.Responses(campaign, cases.Select(subject => (subject, subject.FirstSlots())), firstUnit: 0))
        {
            tasks++;
            units = Math.Max(units, task.Unit + 1);
        }

        var settings = analysis.Settings;
        var states = cases.Sum(subject => (double)subject.States.Length);
        var curves = settings.Fits.Count * states;
        var rates = settings.Fits.Count * cases.Sum(subject => (double)subject.States.Length * subject.Sites.Count);
        var replications = states * settings.Fits.Count(fit => fit.Resamples(settings))
            * (settings.Replications ?? FitSettings.DefaultReplications);
        var capacities = analysis.Method.Tables.Contains(IdaTables.Capacities) ? tasks * states / Math.Max(1, cases.Count) : 0;

        var seconds = kernelSeconds + (SecondsToStart / campaign.Analyses.Count) + (SecondsPerRun * runs) + (SecondsPerTask * tasks)
            + (SecondsPerRate * rates) + (SecondsPerCurve * curves) + (SecondsPerReplication * replications);
        var bytes = ((BytesOfTheReport + SampleBytes(campaign)) / campaign.Analyses.Count)
            + (BytesPerRun(campaign, analysis, intact) * runs) + (BytesPerTask * tasks) + (BytesPerCapacity * capacities)
            + (BytesPerCurve * curves) + (BytesPerRate * rates) + Math.Min(BytesOfACasesCharts * cases.Count, MaxBytesOfCharts);
        return new(sets.Sum(set => set.Records.Count), tasks, units, runs, seconds, bytes);
    }

    private static double BytesPerRun(Campaign campaign, Analysis analysis, List<Case> cases)
    {
        var row = campaign.RunsFile switch
        {
            RunsFile.Csv => BytesPerCsvRun,
            RunsFile.Parquet => BytesPerParquetRun,
            _ => 0,
        };
        var edps = analysis.KeepsEdps ? cases.Select(subject => subject.Structure.Model.Traits.Edps.Count).DefaultIfEmpty().Average() : 0;
        var edpRow = analysis.WritesEdps ? BytesPerCsvRun + (BytesPerCsvEdp * edps) : 0;
        return BytesPerStoredRun + row + (BytesPerStoredEdp * edps) + edpRow;
    }

    private static double SampleBytes(Campaign campaign) =>
        sizeof(double) * campaign.RecordSets.SelectMany(set => set.Records).Sum(record => (double)record.Samples);

    private static (long Runs, double Seconds) Kernel(List<Case> cases, List<RecordSet> sets)
    {
        // Sites that start with the same tasks share their runs.
        var families = cases.DistinctBy(subject => (subject.Id.Structure, subject.Site is null ? null : LastFingerprint(subject)))
            .ToLookup(subject => subject.Structure.Model.Traits.Execution.Family);
        var parts = cases.Take(1).SelectMany(subject => subject.FirstSlots()).DistinctBy(slot => slot.Part).Count();
        var passes = (
            from set in sets
            from family in families
            let model = family.First().Structure.Model
            from records in set.For(model).Records.GroupBy(record => record.TimeStep)
            from together in family.GroupBy(subject => subject.Structure.Model.Traits.Execution.Substeps(records.Key))
            let steps = records.Sum(record => ((double)record.Samples * together.Key) + FreeSteps) * model.Traits.Execution.CostPerStep
            select Together([.. together], set.Name, parts, records.Count(), steps)).ToList();
        return (passes.Sum(pass => pass.Runs), passes.Sum(pass => pass.Seconds));
    }

    // The runs and the time of cases that share the kernel's lanes, under some records of so many steps in all.
    private static (long Runs, double Seconds) Together(List<Case> cases, string set, int parts, int records, double steps)
    {
        var repeats = cases.ConvertAll(subject => Repeats.Of(subject, set));
        var runsPerRecord = (long)cases.Zip(repeats, (subject, times) => times * subject.RunsPerRecord(set)).Sum();
        var lanes = Math.Clamp(repeats.Sum() * parts, 1, LaneArrays.EnoughLanes);
        var secondsPerStep = (ShareOfStepsTaken * runsPerRecord * SecondsPerLaneStep) + (runsPerRecord / lanes * SecondsPerPassStep);
        return (runsPerRecord * records, steps * secondsPerStep);
    }

    private static string? LastFingerprint(Case subject) =>
        subject.FirstSlots().TakeLast(1).Select(slot => subject.TaskOf(slot.Part).Fingerprint()).FirstOrDefault();
}
