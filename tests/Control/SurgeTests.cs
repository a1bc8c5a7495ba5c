using ProstheticController.Control.Sensing;
using ProstheticController.Signals;

namespace ProstheticController.Tests.Control;

public class SurgeTests
{
    private static readonly float[] Steady = [1, -1, 1, -1, 1, -1, 1, -1];
    private static readonly float[] Beginning = [0, 0, 0, 0, 1, -1, 1, -1];

    [Fact]
    public void Only_a_signal_that_is_plainly_rising_on_sound_electrodes_counts_for_more()
    {
        static float Of(float[] first, float[] second, ChannelSet missing = default)
        {
            var window = new Window([.. first, .. second], channels: 2, length: 8, stride: 8);
            return Surge.Of(window, [window.MeanAbsolute(0), window.MeanAbsolute(1)], missing);
        }

        Assert.Equal(2, Of(Beginning, Beginning));
        Assert.Equal(1, Of(Steady, Steady));
        Assert.Equal(1, Of([.. Beginning.Reverse()], Steady));
        Assert.Equal(1, Of([.. Beginning.Select(sample => 100 * sample)], Steady, ChannelSet.Of([0])));
        Assert.Equal(1, Of(new float[8], new float[8]));
    }
}
