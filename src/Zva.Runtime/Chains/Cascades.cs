using System.Numerics;
using System.Runtime.CompilerServices;

namespace Zva.Chains;

/// <summary>What makes a command instant. The outcomes of one transition have the same place and the same value of this.</summary>
/// <param name="Member">Its member of a family.</param>
/// <param name="Room">How many endings each command has room for. It is raised when a state needs more.</param>
/// <param name="Copy">Tells apart the members that one stands for, in a reduced model.</param>
internal sealed record Instant(int Member, int Room, int Copy = 0)
{
    public const int FirstRoom = 16, MostRoom = 16_384;
}

/// <summary>A state in which a cascade can come to rest.</summary>
/// <param name="State">The state.</param>
/// <param name="Chance">Its probability.</param>
/// <param name="Story">Each change of a clock's pace on the way. Those decide which units are new.</param>
internal sealed record Ending(int[] State, double Chance, (int Clock, Pace Pace)[] Story);

/// <summary>Fires the instant transitions of a chain that still has them as commands, until none is enabled. Threads may share it.</summary>
internal sealed class Cascades
{
    /// <summary>The most transitions in a row, and the most states between a cascade's choices.</summary>
    private const int MostSteps = 200_000, MostStates = 100_000;

    private readonly Chain chain;

    /// <summary>For each variable, the transitions that it may enable, and the clocks whose pace it may change.</summary>
    private readonly int[][] triggers, timers;

    public Cascades(Chain chain)
    {
        (this.chain, Clocks) = (chain, new(chain));
        Transitions = [.. chain.Commands.Index().Where(each => each.Item.Instant is not null)
            .GroupBy(each => (each.Item.Place.Line, each.Item.Place.Column, each.Item.Instant), each => each.Index)
            .OrderBy(outcomes => (outcomes.Key.Line, outcomes.Key.Column, outcomes.Key.Instant!.Member))
            .Select(outcomes => outcomes.ToArray())];
        (triggers, timers) = (Readers(Transitions), Readers(Clocks.Commands));
    }

    /// <summary>The outcomes of each instant transition, in the order of the declarations.</summary>
    public int[][] Transitions { get; }

    public Clockwork Clocks { get; }

    /// <summary>The size of a set of transitions that may be enabled, which has a bit for each.</summary>
    private int Words => (Transitions.Length + 63) >> 6;

    /// <summary>The instant transitions that may follow a command.</summary>
    public List<int> After(int command)
    {
        var (found, seen, written) = (new List<int>(), new HashSet<int>(), new HashSet<int>());
        void Follow(int fired) =>
            found.AddRange(chain.Commands[fired].Writes.Where(written.Add).SelectMany(variable => triggers[variable]).Where(seen.Add));
        Follow(command);
        for (int i = 0; i < found.Count; i++)
        {
            Array.ForEach(Transitions[found[i]], Follow);
        }

        found.Sort();
        return found;
    }

    /// <summary>Applies a command in place, and a cascade that is known to have no choice.</summary>
    public void Fire(int command, int[] state)
    {
        Span<ulong> pending = Words <= 64 ? stackalloc ulong[Words] : new ulong[Words];
        Step(command, state, pending, null);
        Run(state, pending, null);
    }

    /// <summary>Where the cascade from the declared start can end.</summary>
    public List<Ending> FromStart()
    {
        var first = new Node([.. chain.Initial], new ulong[Words], null);
        Add(first.Pending, [.. Enumerable.Range(0, Transitions.Length)]);
        return Explore(first, [.. Enumerable.Range(0, chain.Variables.Length)]);
    }

    /// <summary>Where a command and its cascade can end, which write only some variables. Its own clock comes first in each story.</summary>
    public List<Ending> From(int command, int[] state, int[] writes)
    {
        var first = new Node([.. state], new ulong[Words], Clocks.Clocks.Length > 0 ? [] : null);
        Step(command, first.State, first.Pending, first.Story);
        if (Clocks.ClockOf[command] is >= 0 and var own)
        {
            first.Story!.RemoveAll(change => change.Clock == own);
            first.Story.Insert(0, (own, Clocks.PaceOf(own, first.State)));
        }

        return Explore(first, writes);
    }

    private static void Add(Span<ulong> set, int[] transitions)
    {
        foreach (int transition in transitions)
        {
            set[transition >> 6] |= 1UL << transition;
        }
    }

    private int[][] Readers(int[][] groups)
    {
        var (count, behind) = (chain.Variables.Length, new Dictionary<int, int[]>());
        int[] Behind(int slot) => slot < count ? [slot]
            : behind.TryGetValue(slot, out int[]? known) ? known
            : behind[slot] = [.. chain.Description.Derived[slot - count].ToArray().SelectMany(Behind).Distinct()];
        var (readers, size) = (new List<int>?[count], 0L);
        foreach (var (number, group) in groups.Index())
        {
            var commands = group.Select(command => chain.Commands[command]);
            foreach (int variable in commands.SelectMany(each => each.Reads.ToArray().Concat(each.Writes)).SelectMany(Behind).Distinct())
            {
                (readers[variable] ??= []).Add(number);
                Compounds.RequireSize(++size);
            }
        }

        return Array.ConvertAll(readers, list => list?.ToArray() ?? []);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Step(int command, int[] state, Span<ulong> pending, List<(int Clock, Pace Pace)>? story)
    {
        int[] writes = chain.Commands[command].Writes;
        var before = story is null ? null : Paces(writes, state);
        chain.Fire(command, state);
        story?.AddRange(Paces(writes, state).Except(before!));
        foreach (int variable in writes)
        {
            Add(pending, triggers[variable]);
        }
    }

    private List<(int, Pace)> Paces(int[] writes, int[] state) =>
        [.. writes.SelectMany(variable => timers[variable]).Distinct().Select(clock => (clock, Clocks.PaceOf(clock, state)))];

    /// <summary>Fires until the next transition has a choice, and returns that, or -1 at rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Run(int[] state, Span<ulong> pending, List<(int, Pace)>? story)
    {
        List<Command>? round = null;
        for (int steps = 0, word; (word = pending.IndexOfAnyExcept(0UL)) >= 0;)
        {
            int transition = (word << 6) + BitOperations.TrailingZeroCount(pending[word]), only = -1;
            foreach (int command in Transitions[transition])
            {
                if (chain.Rate(command, state) > 0)
                {
                    if (only >= 0)
                    {
                        return transition;
                    }

                    only = command;
                }
            }

            if (only < 0)
            {
                pending[word] &= pending[word] - 1;
                continue;
            }

            Step(only, state, pending, story);
            if (++steps > MostSteps - 1000)
            {
                (round ??= []).Add(chain.Commands[only]);
                _ = steps > MostSteps ? throw Errors.Endless(round, chain.Describe(state)) : 0;
            }
        }

        return -1;
    }

    /// <summary>Lists the states between choices, and eliminates them in turn. An outcome that changes nothing is tried again.</summary>
    private List<Ending> Explore(Node first, int[] writes)
    {
        if ((first.Choice = Run(first.State, first.Pending, first.Story)) < 0)
        {
            return [new(first.State, 1, [.. first.Story ?? []])];
        }

        string Key(Node node) => $"{string.Join(',', writes.Select(variable => node.State[variable]))}{string.Concat(node.Story ?? [])}";
        var (nodes, source) = (new OrderedDictionary<string, Node> { [Key(first)] = first }, new Node([], [], null));
        source.Link(first, 1);
        for (int i = 0; i < nodes.Count; i++)
        {
            var node = nodes.GetAt(i).Value;
            foreach (int command in node.Choice < 0 ? [] : Transitions[node.Choice].Where(command => chain.Rate(command, node.State) > 0))
            {
                var next = new Node([.. node.State], [.. node.Pending], node.Story?.ToList());
                Step(command, next.State, next.Pending, next.Story);
                next.Choice = Run(next.State, next.Pending, next.Story);
                string key = Key(next);
                node.Link(nodes.TryAdd(key, next) ? next : nodes[key], chain.Rate(command, node.State));
                if (nodes.Count > MostStates || (long)nodes.Count * (next.State.Length + key.Length) > 500L * MostStates)
                {
                    throw Errors.NoRoom($"'{chain.Commands[command].Name}'", nodes.Count / 2, chain.Commands[command].Place);
                }
            }
        }

        foreach (var node in nodes.Values.Where(node => node.Choice >= 0))
        {
            if (!node.TryEliminate())
            {
                var round = nodes.Values.Where(each => each.Choice >= 0).SelectMany(each => Transitions[each.Choice]);
                throw Errors.Endless([.. round.Select(command => chain.Commands[command])], chain.Describe(node.State));
            }
        }

        return [.. nodes.Values.Where(node => node.Choice < 0)
            .Select(node => new Ending(node.State, source.Next[node], [.. node.Story ?? []]))];
    }

    private sealed class Node(int[] state, ulong[] pending, List<(int Clock, Pace Pace)>? story)
    {
        private readonly HashSet<Node> previous = [];

        public int[] State => state;

        public ulong[] Pending => pending;

        public List<(int Clock, Pace Pace)>? Story => story;

        public int Choice { get; set; }

        public Dictionary<Node, double> Next { get; } = [];

        public void Link(Node to, double weight)
        {
            if (to != this)
            {
                Next[to] = Next.GetValueOrDefault(to) + weight;
                to.previous.Add(this);
            }
        }

        /// <summary>Passes on what flows into it, without subtraction. It fails if nothing leads out.</summary>
        public bool TryEliminate()
        {
            double total = Next.Values.Sum();
            foreach (var from in previous)
            {
                from.Next.Remove(this, out double inflow);
                foreach (var (to, weight) in Next)
                {
                    from.Link(to, inflow * (weight / total));
                    to.previous.Remove(this);
                }
            }

            return Next.Count > 0;
        }
    }
}
