using System.CommandLine;
using FragilityCluster.Campaigns.Definition;
using FragilityCluster.Campaigns.Results;
using FragilityCluster.Campaigns.Structures;
using FragilityCluster.Cli.Commands;
using FragilityCluster.Cli.Output;
using FragilityCluster.Cli.Running;
using FragilityCluster.Cluster.Hosting;
using FragilityCluster.Dynamics.Frames.Statics;
using FragilityCluster.Dynamics.Oscillators;
using FragilityCluster.Formats.Files;
using FragilityCluster.Formats.Text;
using FragilityCluster.Formats.Yaml;
using FragilityCluster.Methods.Margins;
using FragilityCluster.Reporting;
using FragilityCluster.Reporting.Writing;
using FragilityCluster.Risk.Margins;
using FragilityCluster.Workflow.Loading;
using static System.FormattableString;

namespace FragilityCluster.Cli.Margins;

internal sealed class P695Command : Subcommand
{
    private const string DefaultRatings = "BBB";
    private const int FarFieldRecords = 44;

    // The standard takes no period under this, in seconds.
    private const double ShortestPeriod = 0.25;

    private readonly Argument<string> _campaign;
    private readonly Option<string> _structure;
    private readonly Option<string> _category;
    private readonly Option<double?> _period;
    private readonly Option<double?> _designShear;
    private readonly Option<string> _quality;
    private readonly Option<double?> _ductility;
    private readonly Option<string> _records;
    private readonly Option<string> _results;
    private readonly OutputOptions _out;
    private readonly Option<int?> _threads;
    private readonly Option<string[]> _engines;
    private readonly Option<RowFormat> _format;

    public P695Command()
        : base(
            "p695",
            "Give a structure's collapse margin by FEMA P695, from a pushover and an IDA.",
            "p695 campaign.yaml --structure frame --sdc Dmax --period 0.95 --design-shear 650 --quality B,B,C")
    {
        _campaign = Takes(StandardOptions.Campaign());
        _structure = Takes(new Option<string>("--structure") { Description = "The structure's id.", HelpName = "ID", Required = true });
        _category = Takes(StandardOptions.Choice("--sdc", "The seismic design category.", [.. DesignCategory.All.Select(sdc => sdc.Name)]));
        _category.Required = true;
        var periods = Bounds.From(ShortestPeriod, 10, "It is in seconds.");
        _period = Takes(StandardOptions.Within("--period", "T", periods, "The code's period CuTa, in seconds. Default: the model's T1."));
        _designShear = Takes(StandardOptions.Positive("--design-shear", "KN", "The design base shear, for the overstrength."));
        _quality = Takes(StandardOptions.Text(
            "--quality", "A,B,C", "The ratings, A to D, of the design requirements, test data and model. Default: B,B,B."));
        _ductility = Takes(StandardOptions.Within(
            "--mu-t", "MU", Bounds.From(1, 100), "The period-based ductility, in place of a pushover."));
        _records = Takes(StandardOptions.Text("--records", "NAME", "The record set, if the campaign has several."));
        _results = Takes(StandardOptions.Text("--results", "DIR", "Take the collapses from an IDA that 'run' has made, and run none."));
        _out = WritesTo(Takes(StandardOptions.Text("--out", "DIR", "The folder for its own IDA. Default: NAME-p695 here, for NAME.yaml.")));
        _threads = Takes(StandardOptions.Threads());
        _engines = Takes(EngineOptions.Option());
        _format = Takes(StandardOptions.Format());
    }

    public override bool StopsItself => true;

    public override async Task<ExitCode> RunAsync(ParseResult line, Terminal terminal, CancellationToken stop)
    {
        var path = line.GetRequiredValue(_campaign);
        var category = DesignCategory.All.First(sdc => sdc.Name == line.GetValue(_category));
        var ratings = line.GetValue(_quality) is { } text ? StandardOptions.Parse(_quality.Name, text, ParseRatings) : DefaultRatings;
        RequireOptionsThatAgree(line);
        var settings = new NodeSettings { Threads = line.GetValue(_threads) ?? Environment.ProcessorCount };
        using var solvers = EngineOptions.Any(Setting(line, _engines), settings.Threads);
        var (loaded, inputs) = await Task.Run(() => Inputs.Campaign(path, terminal, solvers, needsAnalyses: false), stop).WaitAsync(stop);
        var structure = ShakeableStructure(loaded, line.GetRequiredValue(_structure));
        var set = RecordSetOf(loaded.Campaign, structure, line.GetValue(_records));
        var period = line.GetValue(_period) ?? Math.Max(ShortestPeriod, structure.Period);

        // The pushover is quick, and may be refused, so it comes first.
        var context = new RunContext { Solvers = new(solvers, hash => loaded.ModelFiles[hash]), Cancellation = stop };
        var designShear = line.GetValue(_designShear);
        var givenDuctility = line.GetValue(_ductility);
        var strength = givenDuctility is null ? Push(structure, period, needsKilonewtons: designShear is not null, context) : null;

        var search = new CollapseSearch(structure, set, period);
        var folder = line.GetValue(_results);
        if (folder is null)
        {
            folder = _out.Path(line) ?? $"{Path.GetFileNameWithoutExtension(path)}-p695";
            var own = loaded with { Campaign = search.CampaignLike(loaded.Campaign, category) };
            using var files = new OutputFolder(folder, _out.Guard(line, CampaignFolder.Kind, inputs.PathsRead.Values));
            RefuseAnotherCampaign(folder, line.GetValue(_out.Force));
            files.Require([.. ResultFolder.FileNamesOf(own.Campaign), Receipt.FileName]);
            files.Reserve(CampaignFolder.WorkingFiles(folder));
            await TraceAsync(own, files, new(settings, VectorWidth.Widest, solvers, terminal), terminal, stop);
        }

        var scaled = search.Normalised(CollapseFactors.Read(folder, structure, set), hash => loaded.Records[hash]);
        if (double.IsInfinity(scaled.MedianCollapse))
        {
            throw CommandException.Usage($"Half of the records or more never bring {Spelling.Quote(structure.Id)} to collapse, so it has "
                + "no margin. Check that the model can collapse, and with --results, that 'max_im' is high enough.");
        }

        var margin = new CollapseMargin(category, period, scaled.MedianCollapse, givenDuctility ?? strength!.Ductility, ratings);
        var report = new MarginReport(margin, scaled, scaled.Interval(loaded.Campaign.Seed), strength?.PeakShear / designShear);
        report.Print(terminal, line.GetValue(_format));
        foreach (var warning in Warnings(line, structure, set, strength))
        {
            terminal.Warn(warning);
        }

        return ExitCode.Done;
    }

    private static string ParseRatings(string text)
    {
        var ratings = text.ToUpperInvariant().Split(',', StringSplitOptions.TrimEntries);
        return ratings.Length == 3 && Array.TrueForAll(ratings, rating => rating is [>= 'A' and <= 'D'])
            ? string.Concat(ratings)
            : throw new FormatException($"{Spelling.Quote(text)} is not three ratings from A to D. Write them as in B,B,C.");
    }

    private static Structure ShakeableStructure(LoadedCampaign loaded, string id)
    {
        var structure = Inputs.Structure(loaded, id);
        if (structure.Model is not IShakeable || structure.Members is not null)
        {
            throw CommandException.Usage($"--structure: {Spelling.Quote(id)} is not one model that can be shaken. Name another.");
        }

        return structure;
    }

    private static RecordSet RecordSetOf(Campaign campaign, Structure structure, string? name)
    {
        var sets = campaign.RecordSets;
        var set = name is null && sets is [var only] ? only : sets.FirstOrDefault(candidate => candidate.Name == name);
        if (set is null)
        {
            var names = string.Join(", ", sets.Select(candidate => candidate.Name));
            throw CommandException.Usage($"--records must name one of the campaign's sets: {names}.");
        }

        if (structure.Model.Traits.NeedsPair && set.PairingFault is { } fault)
        {
            throw CommandException.Usage($"'{structure.Id}' needs pairs of records, and in the set '{set.Name}' {fault}");
        }

        return set;
    }

    private static PushoverStrength Push(Structure structure, double period, bool needsKilonewtons, RunContext context)
    {
        var subject = $"--structure: {Spelling.Quote(structure.Id)}";
        if (structure.Model is not IPushable model)
        {
            throw CommandException.Usage($"{subject} has no floors to push. Give its period-based ductility as --mu-t.");
        }

        try
        {
            var curve = model.Push(new PushRequest(LateralPattern.Mode), context);
            if (needsKilonewtons)
            {
                PushException.RequireKilonewtons(curve);
            }

            return curve.Points.Any(point => point.BaseShear > 0)
                ? PushoverStrength.Of(curve, period)
                : throw new PushException("It carries no lateral load.");
        }
        catch (PushException failure)
        {
            throw CommandException.Usage($"{subject} cannot be pushed. {failure.Message}");
        }
    }

    // A folder is one campaign's, so this IDA would take the place of the results of a 'run'.
    private static void RefuseAnotherCampaign(string folder, bool isForced)
    {
        var fits = Path.Combine(folder, FitTables.Fragility.FileName);
        var isAnothers = File.Exists(fits)
            && File.ReadLines(fits).Skip(1).Any(row => !row.StartsWith($"{CollapseSearch.AnalysisId},", StringComparison.Ordinal));
        if (isAnothers && !isForced)
        {
            throw CommandException.Usage($"{folder}: this folder holds other results, which would be overwritten. "
                + "Choose another --out, or name it as --results to take its IDA.");
        }
    }

    private static async Task TraceAsync(LoadedCampaign ida, OutputFolder files, LocalRun run, Terminal terminal, CancellationToken stop)
    {
        var (summary, _) = await run.RunAsync(ida, files, headlines: 0, stop);
        var folder = DiskFiles.Shortened(files.Folder);
        if (summary.Partial)
        {
            var cause = summary.FailedUnits is [var first, ..] ? $" The first: {first.Error}" : "";
            throw new CommandException(ExitCode.SomeUnitsFailed, $"Some records failed, so there is no margin. See {folder}.{cause}");
        }

        terminal.Say($"{summary.RunsComputed:N0} response histories computed. The IDA is in {folder}.");
    }

    private void RequireOptionsThatAgree(ParseResult line)
    {
        if (line.GetValue(_ductility) is not null && line.GetValue(_designShear) is not null)
        {
            throw CommandException.Usage("--design-shear needs the pushover that --mu-t replaces. Remove one.");
        }

        if (line.GetValue(_results) is not null && _out.Path(line) is not null)
        {
            throw CommandException.Usage("--out is for the IDA that --results replaces. Remove one.");
        }
    }

    private IEnumerable<string> Warnings(ParseResult line, Structure structure, RecordSet set, PushoverStrength? strength)
    {
        if (line.GetValue(_period) is null)
        {
            yield return Invariant($"The period is the model's, {structure.Period:G3} s. FEMA P695 takes the code's: give it as --period.");
        }

        if (line.GetValue(_quality) is null)
        {
            yield return "The design requirements, the test data and the model are each rated B. Give your own ratings as --quality.";
        }

        if (strength is { IsLowerBound: true, Ductility: < CollapseMargin.MaxDuctility })
        {
            yield return "The pushover ends before it has lost a fifth of its strength, so mu_t is taken at its end. See 'fragility push'.";
        }

        if (set.Simulated)
        {
            yield return Notice.Simulated.Text;
        }
        else if (set.Records.Count != FarFieldRecords)
        {
            yield return $"The set has {set.Records.Count} records. The standard's factors are for its {FarFieldRecords} far-field ones.";
        }

        if (structure.Model.Traits.NeedsPair)
        {
            yield return "Each pair is applied in one orientation, and the margin has no factor for an analysis in two directions.";
        }
    }
}
