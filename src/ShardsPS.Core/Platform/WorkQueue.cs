using System.Runtime.ExceptionServices;

namespace ShardsPS.Core.Platform;

/// <summary>
/// Runs blocking work on a bounded number of its own threads. The thread pool would add them too slowly,
/// and a first call would spend more on compiling async code than on waiting.
/// </summary>
internal sealed class WorkQueue(int width)
{
    private readonly Queue<Action> _pending = new();
    private int _threads;
    private ExceptionDispatchInfo? _failure;

    /// <summary>Handles every item, <paramref name="width"/> at a time, and throws the first failure.</summary>
    public static void ForEach<T>(IEnumerable<T> items, int width, Action<T> action)
    {
        var queue = new WorkQueue(width);
        foreach (var item in items)
        {
            queue.Add(() => action(item));
        }

        queue.Finish();
    }

    /// <summary>Queues work. After a failure, nothing more is started.</summary>
    public void Add(Action work)
    {
        lock (_pending)
        {
            _pending.Enqueue(work);
            if (_threads >= width)
            {
                return;
            }

            _threads++;
        }

        new Thread(Work) { IsBackground = true }.Start();
    }

    /// <summary>Waits until nothing runs, then throws the first failure, if there was one.</summary>
    public void Finish()
    {
        lock (_pending)
        {
            while (_threads > 0)
            {
                Monitor.Wait(_pending);
            }
        }

        _failure?.Throw();
    }

    private void Work()
    {
        while (Next() is { } work)
        {
            try
            {
                work();
            }
            catch (Exception error)
            {
                Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(error), null);
            }
        }
    }

    private Action? Next()
    {
        lock (_pending)
        {
            if (_failure is null && _pending.TryDequeue(out var work))
            {
                return work;
            }

            _threads--;
            Monitor.PulseAll(_pending);
            return null;
        }
    }
}
