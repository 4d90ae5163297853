using System.CommandLine;
using Zva.Cli.Commands;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Cli.Stores;

namespace Zva.Cli.Studies;

/// <summary>A study that is made of independent points, which can be stored, resumed, and shared out.</summary>
internal abstract class PointStudyCommand : StudyCommand
{
    private readonly Option<string> folder = Flag.One("--store", "FOLDER", "Keep each finished point here, and resume from it.");
    private readonly Option<string> part = Flag.One("--shard", "K/N", "Run only the Kth of N parts. 'zva merge' joins them.");
    private readonly Option<string> slurm = Flag.One("--slurm", "N", "Run N parts as a Slurm job array, and join them.");
    private readonly Option<string[]> site = Flag.Many("--sbatch", "OPTION", "An option for sbatch, as in --sbatch=--partition=short.");

    protected PointStudyCommand(Terminal terminal, string name, string description, RunStyle style, params string[] examples)
        : base(terminal, name, description, style, examples) => this.AddAll(folder, part, slurm, site);

    /// <summary>Estimates some points, and gives each with the outcome of one measure after another.</summary>
    protected delegate IEnumerable<(int Point, Outcome Outcome)> Estimator(IEnumerable<int> points, CancellationToken cancellation);

    /// <summary>The study that <c>zva merge</c> prints, every point of which must be in the store already.</summary>
    public Manifest? Merged { get; init; }

    /// <summary>Checks the flags and the store, and waits for any jobs. The points of this run then come as they are asked for.</summary>
    /// <param name="arguments">The command line.</param>
    /// <param name="request">What the shared flags ask for.</param>
    /// <param name="count">The points in the whole study.</param>
    /// <param name="estimate">Makes those that are not stored. If it keeps their order, so does this.</param>
    /// <exception cref="CommandException">A flag or the store is at fault, or points that should be stored are not.</exception>
    protected (int Count, IEnumerable<(int Point, Outcome Outcome)> Outcomes) Gather(
        ParseResult arguments, Request request, int count, Estimator estimate)
    {
        var (shard, jobs) = ReadDivision(arguments);
        int[] own = [.. Enumerable.Range(0, count).Where(shard.Owns)];
        var cancellation = Terminal.CatchInterrupt();
        if (arguments.GetValue(folder) is not { } path)
        {
            return (count, estimate(own, cancellation));
        }

        var (store, measures) = (new Store(path), request.MeasureNames.Count);
        var study = ManifestOf(arguments, request);
        store.Claim(study, request.File.Source.Code);
        request.File.Inherit([.. (Merged?.Warnings ?? []).Select(Notice.Parse).OfType<Notice>()]);

        // A point that ran out of time is made again if it is now given more.
        bool IsDue(Outcome outcome) =>
            Merged is null && outcome.IsOutOfTime && request.Flags.Time?.TotalSeconds > 1.1 * outcome.Estimate!.Seconds;
        int[] Missing()
        {
            store.Refresh(measures);
            return Array.FindAll(own, point => store.Points.GetValueOrDefault(point)?.Any(IsDue) != false);
        }

        if (jobs > 0 && Missing() is [_, ..] wanted)
        {
            using var bar = new ProgressBar(Terminal, "Slurm");
            void Watch(string job) =>
                bar.Report(count - Missing().Length is var done ? (double)done / count : 0, $"job {job}: {done} of {count} points");
            Slurm.Run(store, Slurm.Script(store, study, jobs), Shard.Owning(wanted, jobs), arguments.GetValue(site) ?? [], Watch, cancellation);
        }

        int[] missing = Missing();
        int shards = jobs > 0 ? jobs : store.Shards;
        string? owners = shards > 1 ? $"{Shard.Ranges(Shard.Owning(missing, shards))} of {shards}" : null;
        return missing.Length > 0 && (jobs > 0 || Merged is not null)
            ? throw Errors.Unfinished(path, missing.Length, count, owners)
            : (own.Length, Join(store, shard, [.. own.Except(missing)], estimate(missing, cancellation), measures));
    }

    /// <summary>Merges the stored points into the new ones, and records those.</summary>
    private static IEnumerable<(int, Outcome)> Join(
        Store store, Shard shard, int[] stored, IEnumerable<(int Point, Outcome Outcome)> fresh, int measures)
    {
        using var closing = store;
        var (waiting, outcomes) = (new Queue<int>(stored), new List<Outcome>());
        foreach (var (point, outcome) in fresh.Append((int.MaxValue, null!)))
        {
            // A point's outcomes stay together, so after one that was cut short nothing more is given.
            while (outcomes.Count == 0 && waiting.TryPeek(out int earlier) && earlier < point)
            {
                foreach (var known in store.Points[waiting.Dequeue()])
                {
                    yield return (earlier, known);
                }
            }

            if (point < int.MaxValue)
            {
                outcomes.Add(outcome);
                if (outcomes.Count == measures && !outcomes.Exists(each => each.IsInterrupted))
                {
                    store.Add(shard, point, [.. outcomes]);
                    outcomes.Clear();
                }

                yield return (point, outcome);
            }
        }
    }

    /// <summary>The part that this process runs, and the number of Slurm tasks to submit.</summary>
    private (Shard Shard, int Jobs) ReadDivision(ParseResult arguments)
    {
        Shard? shard = arguments.GetValue(part) is { } text ? Shard.Parse(text) : null;
        int jobs = arguments.GetValue(slurm) is { } number ? (int)FlagValues.Whole(slurm.Name, number, 1, Shard.MostCount) : 0;
        string? misfit = jobs > 0 && shard is not null ? "--slurm runs every shard, so it takes no --shard."
            : jobs == 0 && arguments.GetValue(site) is [_, ..] ? "--sbatch needs --slurm."
            : (jobs > 0 || shard is not null) && arguments.GetValue(folder) is null ? "--shard and --slurm need --store, for the points."
            : null;
        return misfit is null ? (shard ?? Shard.Whole, jobs) : throw Errors.BadUsage(misfit, $"zva {Name} --help");
    }

    private Manifest ManifestOf(ParseResult arguments, Request request)
    {
        var flags = Manifest.Kept.Join(Options, name => name, option => option.Name, (_, option) => option)
            .SelectMany(option => arguments.GetResult(option)?.Tokens ?? [], (option, token) => $"{option.Name}={token.Value}");
        return new(Name, Manifest.Hash(request.File.Source.Code), [.. flags])
        {
            Warnings = [.. request.File.Warnings.Where(notice => notice.IsOfImport).Select(notice => notice.Summary)],
        };
    }
}
