from kmlearn.practice.drill import Drill

CHOICES = ("bias_direction", "dropout_claims", "competing_risks", "logrank_claims", "reading_claims")


def answered(drill, rightly):
    return drill.answered(
        next(letter for letter in "ABCD" if drill.question.check(letter).correct is rightly)
    )


def run(turns, weak, seed=0):
    drill, asked = Drill.begin(CHOICES, seed), []
    for _ in range(turns):
        asked.append((drill.question.topic, drill.question.seed))
        drill = answered(drill, drill.question.topic not in weak).next(seed)
    return asked


def score(drill):
    record = drill.records["bias_direction"]
    return record.right, record.tried


def test_topics_take_turns_while_all_goes_well():
    assert run(10, weak=(), seed=7) == [(topic, seed) for seed in (7, 8) for topic in CHOICES]


def test_a_missed_topic_comes_back_sooner_and_more_often():
    topics = [topic for topic, _ in run(30, weak=["bias_direction"])]
    assert topics[3] == "bias_direction"
    assert all(topics.count("bias_direction") >= 2 * topics.count(other) > 0 for other in CHOICES[1:])


def test_no_topic_is_starved_when_all_are_missed():
    assert {topic for topic, _ in run(10, weak=CHOICES)} == set(CHOICES)


def test_only_the_first_answer_that_can_be_marked_counts():
    drill = Drill.begin(CHOICES, 0).answered("").answered("no idea")
    assert score(drill) == (0, 0)
    assert score(answered(answered(drill, False), True)) == (0, 1)


def test_the_solution_is_a_miss_only_before_an_answer():
    drill = Drill.begin(CHOICES, 0).hinted()
    assert score(answered(drill, True).solved()) == (1, 1)
    assert score(answered(drill.solved(), True)) == (0, 1)


def test_seeds_wrap_round():
    assert Drill.begin(("bias_direction",), 999_999_999).next(999_999_999).question.seed == 0
