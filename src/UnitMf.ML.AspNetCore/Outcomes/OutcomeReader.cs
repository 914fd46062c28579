using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Microsoft.Extensions.DependencyInjection;
using static System.FormattableString;

namespace UnitMf.ML.AspNetCore;

/// <summary>Reads an app's source page by page, each in a service scope of its own and within a time limit.</summary>
/// <param name="services">The app's services.</param>
/// <param name="name">The model's name, which is the key of its source.</param>
/// <param name="timeout">How long one page may take.</param>
internal sealed class OutcomeReader(IServiceProvider services, string name, TimeSpan timeout)
{
    private const int PageSize = 10_000;

    /// <summary>All rows after a position, in rising order. Those before a failure come before it is thrown.</summary>
    public async IAsyncEnumerable<UnitMfOutcomeRow> ReadAfter(
        long position, [EnumeratorCancellation] CancellationToken cancellation)
    {
        // A source may have a smaller page size of its own, so the end is a page that is shorter than an earlier one.
        // Waiting for an empty page could take for ever while rows pour in.
        for (int longest = 1; ;)
        {
            Page page = await ReadInTime(position, cancellation);

            // Rows out of order may stand in for missing ones, so no row of such a page is used.
            position = page.Rows.Aggregate(position, BadRowException.RequireRising);
            foreach (UnitMfOutcomeRow row in page.Rows)
            {
                yield return row;
            }

            page.Failure?.Throw();
            if (page.Rows.Count < longest)
            {
                yield break;
            }

            longest = page.Rows.Count;
        }
    }

    private async Task<Page> ReadInTime(long after, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(timeout);
        CancellationToken token = patience.Token;
        try
        {
            // On another thread, so that even a source that blocks and ignores its token cannot hold the loop up.
            return await Task.Run(() => Read(after, token), token).WaitAsync(token);
        }
        catch (Exception) when (token.IsCancellationRequested && !cancellation.IsCancellationRequested)
        {
            throw new TimeoutException(
                Invariant($"The source gave no answer within {timeout.TotalSeconds} s. ") +
                $"Check the database, or raise {nameof(UnitMfServiceOptions.SourceTimeout)}.");
        }
    }

    private async Task<Page> Read(long after, CancellationToken cancellation)
    {
        List<UnitMfOutcomeRow> rows = [];
        try
        {
            await using AsyncServiceScope scope = services.CreateAsyncScope();
            var source = scope.ServiceProvider.GetRequiredKeyedService<IUnitMfOutcomeSource>(name);
            IAsyncEnumerable<UnitMfOutcomeRow> page = source.ReadAsync(after, PageSize, cancellation).Take(PageSize);
            await foreach (UnitMfOutcomeRow row in page.WithCancellation(cancellation))
            {
                rows.Add(row);
            }

            return new(rows, Failure: null);
        }
        catch (Exception failure) when (!cancellation.IsCancellationRequested)
        {
            return new(rows, ExceptionDispatchInfo.Capture(failure));
        }
    }

    private sealed record Page(List<UnitMfOutcomeRow> Rows, ExceptionDispatchInfo? Failure);
}
