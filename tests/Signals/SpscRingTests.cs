using ProstheticController.Signals;

namespace ProstheticController.Tests.Signals;

public class SpscRingTests
{
    [Fact]
    public void A_full_ring_keeps_what_it_has_and_counts_the_rest()
    {
        var ring = new SpscRing<int>(slots: 3);
        bool[] taken = [.. Enumerable.Range(1, 6).Select(value => ring.TryWrite([value]))];
        Assert.Equal([true, true, true, true, false, false], taken);
        Assert.Equal((4, 2L), (ring.Count, ring.Dropped));

        int[] slot = [0];
        Assert.Equal([1, 2, 3, 4], Enumerable.Range(0, 6).Where(_ => ring.TryRead(slot)).Select(_ => slot[0]));
    }

    [Fact]
    public async Task Two_threads_never_tear_reorder_or_lose_a_slot_through_wrap_around_and_overflow()
    {
        const int Width = 7;
        const long Wanted = 1_000_000;
        var ring = new SpscRing<long>(slots: 64, Width);
        Task<long> producer = Task.Factory.StartNew(
            () =>
            {
                long[] slot = new long[Width];
                long refused = 0;
                for (long next = 0; next < Wanted; )
                {
                    Array.Fill(slot, next);
                    if (ring.TryWrite(slot))
                    {
                        next++;
                    }
                    else if (++refused % 64 == 0)
                    {
                        Thread.Yield();
                    }
                }

                return refused;
            },
            TaskCreationOptions.LongRunning
        );

        long[] read = new long[Width];
        long wrong = 0;
        for (long expected = 0; expected < Wanted; expected++)
        {
            // Now and then the consumer lets the ring overflow.
            for (long dropped = ring.Dropped; expected % 100_000 == 0 && ring.Dropped == dropped; )
            {
                Thread.Yield();
            }

            while (!ring.TryRead(read))
            {
                Thread.Yield();
            }

            wrong += read.AsSpan().ContainsAnyExcept(expected) ? 1 : 0;
        }

        Assert.Equal(await producer, ring.Dropped);
        Assert.Equal((0, 0), (wrong, ring.Count));
        Assert.True(ring.Dropped >= 10);
    }
}
