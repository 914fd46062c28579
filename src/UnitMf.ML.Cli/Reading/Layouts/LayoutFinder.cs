namespace UnitMf.ML.Cli.Reading;

/// <summary>Gives columns their roles, by flag or by usual name. Where two readings fit, it asks.</summary>
internal sealed class LayoutFinder(Header header, ReadOptions options)
{
    private static readonly Role[] Measures = [Role.Value, Role.Successes, Role.Outcome, Role.Count];

    private readonly Dictionary<Role, int> _flagged =
        options.Columns.ToDictionary(flag => flag.Key, flag => header.Resolve(flag.Key.Flag(), flag.Value));

    /// <summary>The readings that the user could choose in place of this one.</summary>
    public OtherReadings Others => field ??= new(header, Sheet, _flagged, options);

    private WideSheet Sheet => field ??= new(header, FindDown(), options);

    private bool HasTrainedColumns => Trained(Role.User).Length > 0 && Trained(Role.Item).Length > 0;

    public Layout Find()
    {
        if (_flagged.GroupBy(flag => flag.Value).FirstOrDefault(group => group.Count() > 1) is { } shared)
        {
            throw header.Fail(
                $"{string.Join(" and ", shared.Select(flag => flag.Key.Flag()))} name the same column, " +
                $"{header.Quote(shared.Key)}. Give each its own.");
        }

        bool mayBeWide = Others.FlagsAllowWide && !HasTrainedColumns;
        if (options.ForcesWide || (mayBeWide && (IsWideAsInTraining() || (Sheet.IsPlainlyWide && !Others.IsLog))))
        {
            if (FindDown() is null && Sheet.LacksIds)
            {
                throw header.Fail(
                    $"{header.Quote(Sheet.Down)} holds values, where a wide sheet has its ids. Add a column of ids; " +
                    "in pandas, give the index a name. If these are the ids, name their column with " +
                    $"{(options.Transpose ? Role.Item : Role.User).Flag()}.");
            }

            bool isUsage = options is { Usage: true } or { Scale: null, Trained: { Usage: true, Wide: true } };
            return Sheet.ToLayout(options.PairsOnly ? null : isUsage ? Role.Count : Role.Value);
        }

        (int user, int item) = FindIds();
        if (mayBeWide && header.HoldsFractions(item) && Sheet.CouldBeWide)
        {
            throw header.Fail(
                $"{header.Quote(item)} is named like a column of items, but holds values. If users run down and " +
                "items across, add --wide; if not, name the column of items with --item.");
        }

        var pairs = new Layout(header, user, item, null, []);
        return options.PairsOnly ? AddTrials(pairs) : AddPoints(AddMeasure(pairs));
    }

    /// <summary>The column of a wide sheet's ids, if a flag or the training file names it.</summary>
    private int? FindDown()
    {
        Role trained = options.Trained is { Transpose: true } ? Role.Item : Role.User;
        return _flagged.TryGetValue(options.Transpose ? Role.Item : Role.User, out int flagged) ? flagged
            : options.Trained is { Wide: true } && Trained(trained) is [int only] && header.HasName(only) ? only
            : null;
    }

    private bool IsWideAsInTraining()
    {
        Role across = options.Trained is { Transpose: true } ? Role.User : Role.Item;
        return options.Trained is { Wide: true }
            && !header.Names.Any(name => ColumnNames.IsOwnName(name, across))
            && header.Names.Any(name => options.IsKnown(across, name) && !ColumnNames.IsUsual(name));
    }

    private Layout AddPoints(Layout layout) =>
        layout.Measure == Role.Value && new FullMarksFinder(header, options).Find(layout.Measured) is { } found
        && !found.Columns.Except(layout.Unused).Any()
            ? layout with { FullMarks = found }
            : layout;

    private Layout AddTrials(Layout pairs) =>
        !options.NoTrials && Candidates(Role.Trials).Except([pairs.User, pairs.Item!.Value]).ToArray() is [_, ..] trials
            ? pairs with { Trials = Only(Role.Trials, trials) }
            : pairs;

    private (int User, int Item) FindIds()
    {
        int[] users = Candidates(Role.User);
        int[] items = Candidates(Role.Item);

        // "Artist" is a user beside "department", and an item beside "listener".
        items = users is [int user] ? [.. items.Except([user])] : items;
        users = items is [int item] ? [.. users.Except([item])] : users;
        return (Only(Role.User, users), Only(Role.Item, items));
    }

    private Layout AddMeasure(Layout pairs)
    {
        int[] Free(Role role) => [.. Candidates(role).Except([pairs.User, pairs.Item!.Value])];

        Role[] roles = Measures.Any(_flagged.ContainsKey) ? [.. Measures.Where(_flagged.ContainsKey)]
            : Array.FindAll(Measures, Repeats) is [_, ..] trained ? trained
            : Measures;
        int[] trials = options.NoTrials ? [] : Free(Role.Trials);
        (Role Role, int Column)[] found = [.. roles.SelectMany(Free, (role, column) => (role, column))];

        // Beside trials, "clicks" and "approved" count successes; alone, they are usage and an outcome.
        bool hasTrials = trials.Length > 0 && found.Any(m => m.Role is Role.Value or Role.Successes);
        int[] successes = hasTrials ? [.. found.Where(m => m.Role == Role.Successes).Select(m => m.Column)] : [];
        found = [.. found.Where(m => m.Role == Role.Successes
            ? hasTrials || roles != Measures || ColumnNames.IsOwnName(header.Names[m.Column], m.Role)
            : !hasTrials || !(successes.Contains(m.Column) || trials.Contains(m.Column)))];

        // A rate beside its two counts says the same thing twice. Counts are the more exact, unless the rate is
        // called "value", and then each line is checked.
        int? successesToCheck = null;
        if (hasTrials && roles == Measures && found is [(Role.Value, int rate), (Role.Successes, int count)])
        {
            successesToCheck = ColumnNames.IsOwnName(header.Names[rate], Role.Value) ? count : null;
            found = [found[successesToCheck is null ? 1 : 0]];
        }

        (Role measure, int measured) = Only(found);
        if (measure is Role.Outcome or Role.Count && _flagged.ContainsKey(Role.Trials))
        {
            throw header.Fail("--trials goes with a column of values or of successes. Name one with --value or " +
                "--successes, or leave out --trials.");
        }

        int? trialsColumn = hasTrials || measure == Role.Successes ? Only(Role.Trials, trials) : null;
        if (measure == Role.Value && trialsColumn is null && options.Levels is [])
        {
            bool holdsOutcomes = header.Known(measured).Any(options.IsOutcome)
                && !header.Known(measured).Any(field => Numeral.Parse(field).Mark is not null);
            measure = holdsOutcomes ? Role.Outcome : measure;
        }

        if (measure == Role.Count && roles == Measures && !options.Usage && !options.NoTrials)
        {
            RefuseUnnamedTrials(pairs, measured);
        }

        return options.Usage
            ? pairs with { Measure = Role.Count, Measured = [measured] }
            : pairs with
            {
                Measure = measure,
                Measured = [measured],
                Trials = trialsColumn,
                SuccessesToCheck = successesToCheck,
            };
    }

    /// <summary>Whether the file has the training file's measure, and no flag makes it another.</summary>
    private bool Repeats(Role role) => Trained(role) is [_, ..] && role switch
    {
        Role.Value => true,
        Role.Successes => options is { Scale: null, NoTrials: false },
        _ => options.Scale is null && !_flagged.ContainsKey(Role.Trials),
    };

    /// <summary>Clicks alone are usage. Beside counts that are never lower, they may be a share of those.</summary>
    private void RefuseUnnamedTrials(Layout pairs, int clicks)
    {
        bool CouldBeTrials(int column) => header.HasName(column) && !Vocabulary.IsDetail(header.Names[column])
            && header.Known(column).Any() && header.Known(column).All(field => double.IsInteger(Numeral.Guess(field)))
            && !header.Sample.Any(row => Numeral.Guess(row[column]) < Numeral.Guess(row[clicks]));
        int[] others = [.. header.Columns.Except([pairs.User, pairs.Item!.Value, clicks]).Where(CouldBeTrials)];
        if (ColumnNames.Suits(header.Names[clicks], Role.Successes) && others is [int first, ..])
        {
            throw header.Fail(
                $"{header.Quote(clicks)} could be successes out of {header.Quote(first)}, or usage counts. Choose " +
                $"with {header.Flag("--trials", first)} or {header.Flag("--count", clicks)}.");
        }
    }

    private int[] Candidates(Role role)
    {
        if (_flagged.TryGetValue(role, out int flagged))
        {
            return [flagged];
        }

        int[] found = [.. header.Columns.Except(_flagged.Values).Where(column => options.NoHeader
            ? role <= Role.Value && column == (int)role
            : ColumnNames.Suits(header.Names[column], role))];

        // One id's name from training could be chance, so alone it yields to the usual names.
        if (Trained(role) is [_, ..] trained && (role > Role.Item || HasTrainedColumns || found.Length == 0))
        {
            return trained;
        }

        // "Item" beside "category" leaves no doubt, but "value" beside "score" does.
        int[] own = [.. found.Where(column => ColumnNames.IsOwnName(header.Names[column], role))];
        return own.Length > 0 && !Measures.Contains(role) ? own : found;
    }

    private int[] Trained(Role role) => options.Trained is { } trained && trained.NoHeader == options.NoHeader
        && trained.Columns.TryGetValue(role, out string? name)
        ? [.. header.Columns.Except(_flagged.Values).Where(column => ColumnNames.Match(name, header.Names[column]))]
        : [];

    private int Only(Role role, int[] candidates) => candidates switch
    {
        [int only] => only,
        [] => throw NotFound(role, $"Name it with {role.Flag()}."),
        _ => throw header.Fail(
            $"any of {header.List(candidates)} could be the {role.Word()} column. Choose one with {role.Flag()}, " +
            "by name or by number."),
    };

    private (Role, int) Only((Role Role, int Column)[] candidates) => candidates switch
    {
        [var only] => only,
        [] => throw NotFound(Role.Value, "Name it with --value, --outcome, --count, or --successes and --trials."),
        _ => throw header.Fail(
            "the file can be read in more than one way. Choose with one of: " +
            string.Join(", ", candidates.Take(8).Select(m => header.Flag(m.Role.Flag(), m.Column))) + "."),
    };

    private UserException NotFound(Role role, string cure)
    {
        if (header.Names.Any(name => name.Contains(Files.TextEncodings.Undecodable) || name.Contains('\0')))
        {
            return header.Fail("this is not text in a known encoding. Save the table as CSV, or give --encoding.");
        }

        string hint =
            header.Names.Length == 1 ? " If the line holds several columns, give --separator." : Others.Offer();
        return header.Fail($"found no {role.Word()} column among {header.List(header.Columns)}. {cure}{hint}");
    }
}
