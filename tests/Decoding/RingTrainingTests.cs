using ProstheticController.Tests.Support;

namespace ProstheticController.Tests.Decoding;

/// <summary>What the trainer does for electrodes that lie round the arm. One run of PyTorch serves all the tests.</summary>
public class RingTrainingTests
{
    private static readonly Lazy<double[]> Found = new(() =>
        Child.SciPy(
            $"""
            import sys, numpy, torch
            sys.dont_write_bytecode = True
            sys.path.insert(0, '{Repository.File("models")}')
            import augment, export, networks, pretrained, ring
            torch.manual_seed(0)
            apart = torch.randn(2000, 8)
            print(int(ring.is_ring(apart + apart.roll(1, 1))), int(ring.is_ring(apart)))

            one_loud = torch.tensor([1., 1, 1, 4, 1, 1, 1, 1])[:, None].expand(200, 1, 8, 13)
            print(*augment.turn(one_loud, 1000)[..., 0].mean(dim=(0, 1))[2:6].tolist())

            network = networks.build('cnn-rnn', 8, 13, 8).eval()
            export.load_checkpoint(network, pretrained.WEIGHTS, list(range(8)))
            pattern, windows = torch.from_numpy(numpy.load(pretrained.WEIGHTS)['pattern']), torch.randn(5, 8, 13)
            upside_down = [2, 1, 0, 7, 6, 5, 4, 3]
            turned = [3, 4, 5, 6, 7, 0, 1, 2]
            before, worn = network.score(windows), windows
            for placement in upside_down, turned:
                network.reorder(ring.best_order(pattern[:, placement], pattern).argsort())
                worn = worn[:, placement]
                print(float((network.score(worn) - before).abs().max()), float((network.score(windows) - before).abs().max()))
            print(float((network.powers.train().filtered(windows) / network.powers.eval().filtered(windows)).log().abs().max()))
            """
        )
    );

    [Fact]
    public void Only_electrodes_that_share_their_neighbours_muscles_are_taken_for_a_ring() =>
        Assert.Equal([1, 0], Found.Value[..2]);

    [Fact]
    public void A_turn_by_a_whole_electrode_hands_a_level_to_either_neighbour()
    {
        double[] levels = Found.Value[2..6];
        Assert.All([levels[0], levels[2]], level => Assert.InRange(level, 2, 3));
        Assert.All([levels[1], levels[3]], level => Assert.InRange(level, 0.95, 1.05));
    }

    [Fact]
    public void Training_finds_the_same_powers_as_the_filters_give() => Assert.InRange(Found.Value[10], 0, 1e-3);

    [Theory]
    [InlineData(6)]
    [InlineData(8)]
    public void The_pretrained_network_follows_a_mirrored_or_turned_band(int at)
    {
        Assert.InRange(Found.Value[at], 0, 1e-3);
        Assert.InRange(Found.Value[at + 1], 0.01, 100);
    }
}
