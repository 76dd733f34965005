using System.Runtime.ExceptionServices;

namespace ShardsPS.Core.Platform;

/// <summary>Computes the value for each key once, however many threads ask. A failure is remembered too.</summary>
internal sealed class Memo<TKey, TValue>(Func<TKey, TValue> compute)
    where TKey : notnull
    where TValue : class?
{
    private readonly Dictionary<TKey, Slot> _slots = [];

    public TValue this[TKey key]
    {
        get
        {
            Slot? slot;
            lock (_slots)
            {
                if (!_slots.TryGetValue(key, out slot))
                {
                    _slots[key] = slot = new Slot();
                }
            }

            lock (slot)
            {
                if (!slot.IsFilled)
                {
                    Fill(slot, key);
                }

                slot.Failure?.Throw();
                return slot.Value!;
            }
        }
    }

    private void Fill(Slot slot, TKey key)
    {
        try
        {
            slot.Value = compute(key);
        }
        catch (Exception error)
        {
            slot.Failure = ExceptionDispatchInfo.Capture(error);
        }

        slot.IsFilled = true;
    }

    private sealed class Slot
    {
        public bool IsFilled { get; set; }

        public TValue? Value { get; set; }

        public ExceptionDispatchInfo? Failure { get; set; }
    }
}
