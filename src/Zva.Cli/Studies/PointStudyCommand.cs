using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Cli.Stores;

namespace Zva.Cli.Studies;

/// <summary>A study that is made of independent points, which can be stored, resumed, and shared out.</summary>
internal abstract class PointStudyCommand : StudyCommand
{
    private readonly Option<string> folder =
        new("--store") { HelpName = "FOLDER", Description = "Keep each finished point here, and resume from it." };
    private readonly Option<string> part =
        new("--shard") { HelpName = "K/N", Description = "Run only the Kth of N parts. 'zva merge' joins them." };
    private readonly Option<string> slurm = new("--slurm") { HelpName = "N", Description = "Run N parts as a Slurm job array, and join them." };
    private readonly Option<string[]> site =
        new("--sbatch") { HelpName = "OPTION", Description = "An option for sbatch, as in --sbatch=--partition=short. May be repeated." };

    protected PointStudyCommand(Terminal terminal, string name, string description, params string[] examples)
        : base(terminal, name, description, manyEstimators: false, examples) => Array.ForEach<Option>([folder, part, slurm, site], Add);

    /// <summary>Estimates some points, and gives each with the outcome of one measure after another.</summary>
    protected delegate IEnumerable<(int Point, Outcome Outcome)> Estimator(IEnumerable<int> points, CancellationToken cancellation);

    /// <summary>Whether every point must be in the store already.</summary>
    public bool IsMerging { get; init; }

    /// <summary>Checks the flags and the store, and waits for any jobs. The points of this run then come as they are asked for.</summary>
    /// <param name="arguments">The command line.</param>
    /// <param name="request">What the shared flags ask for.</param>
    /// <param name="count">The points in the whole study.</param>
    /// <param name="estimate">Makes those that are not stored. If it keeps their order, so does this.</param>
    /// <exception cref="CommandException">A flag or the store is at fault, or points that should be stored are not.</exception>
    protected (int Count, IEnumerable<(int Point, Outcome Outcome)> Outcomes) Gather(ParseResult arguments, Request request, int count,
        Estimator estimate)
    {
        var shard = arguments.GetValue(part) is { } text ? Shard.Parse(text) : Shard.Whole;
        int jobs = arguments.GetValue(slurm) is { } number ? (int)FlagValues.Whole(slurm.Name, number, 1, Shard.MostCount) : 0;
        string? misfit = jobs > 0 && arguments.GetValue(part) is not null ? "--slurm runs every shard, so it takes no --shard."
            : jobs == 0 && arguments.GetValue(site) is [_, ..] ? "--sbatch needs --slurm."
            : (jobs > 0 || arguments.GetValue(part) is not null) && arguments.GetValue(folder) is null
            ? "--shard and --slurm need --store, for the points."
            : null;
        int[] own = misfit is null ? [.. Enumerable.Range(0, count).Where(shard.Owns)] : throw Errors.BadUsage(misfit, $"zva {Name} --help");
        var cancellation = Terminal.CatchInterrupt();
        if (arguments.GetValue(folder) is not { } path)
        {
            return (count, estimate(own, cancellation));
        }

        var (store, measures) = (new Store(path), request.MeasureNames.Count);
        var study = new Manifest(Name, Manifest.Hash(request.File.Source.Code), [.. Manifest.Kept.SelectMany(name =>
            Options.Where(option => option.Name == name).SelectMany(option => arguments.GetResult(option)?.Tokens ?? [])
                .Select(token => $"{name}={token.Value}"))]);
        string[] ofImport = [.. request.File.Warnings.Where(notice => notice.Code[3] == '7').Select(notice => notice.Summary)];
        store.Claim(study with { Warnings = ofImport }, request.File.Source.Code);

        // A point that ran out of time is made again if it is now given more.
        bool IsDue(Outcome outcome) =>
            !IsMerging && outcome.Has("ZVA901") && request.Flags.Time?.TotalSeconds > 1.1 * outcome.Estimate!.Seconds;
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
        return missing.Length > 0 && (jobs > 0 || IsMerging)
            ? throw Errors.Unfinished(path, missing.Length, count, shards > 1
                ? $"{Shard.Ranges(Shard.Owning(missing, shards))} of {shards}" : null)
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
                if (outcomes.Count == measures && !outcomes.Exists(each => each.Has("ZVA902")))
                {
                    store.Add(shard, point, [.. outcomes]);
                    outcomes.Clear();
                }

                yield return (point, outcome);
            }
        }
    }
}
