"""`cache_dir` and `files` on s3a://, against moto. Spark runs apart, so that the AWS SDK slows no other test."""

import gzip
import json
import sys

import pytest
from support import free_port, identities, jars_of, run_python, serving

pytestmark = pytest.mark.install

JOB = """
import json
from pyspark.sql import SparkSession
import spark_mixpanel

spark = spark_mixpanel.configure(SparkSession.builder.config(map={settings})).getOrCreate()
# Given to the session alone, the keys reach a task only if the connector carries them there.
spark.conf.set("fs.s3a.access.key", "made-up")
spark.conf.set("fs.s3a.secret.key", "made-up")

def read(options):
    try:
        events = spark.read.format("mixpanel").options(**options).load()
        return sorted(events.select("event_name", "insert_id", "distinct_id").collect())
    except Exception as error:
        return str(error)

print(json.dumps([read(options) for options in {reads}]))
"""

COUNT = """
from pyspark.sql import SparkSession
import spark_mixpanel

spark = spark_mixpanel.configure(SparkSession.builder.config(map={settings})).getOrCreate()
events = spark.read.format("mixpanel").options(**{options}).load()
print([events.count(), events.rdd.getNumPartitions()])
"""


@pytest.fixture
def s3(tmp_path):
    """A client of a mock that has the bucket `lake`."""
    import boto3

    port = free_port()
    with serving([sys.executable, "-m", "moto.server", "-H", "127.0.0.1", "-p", port], port, tmp_path):
        keys = {"aws_access_key_id": "made-up", "aws_secret_access_key": "made-up"}
        client = boto3.client("s3", endpoint_url=f"http://127.0.0.1:{port}", region_name="us-east-1", **keys)
        client.create_bucket(Bucket="lake")
        yield client


def settings_of(s3):
    return {
        "spark.jars": ",".join(jars_of("s3")),
        "spark.hadoop.fs.s3a.endpoint": s3.meta.endpoint_url,
        "spark.hadoop.fs.s3a.endpoint.region": "us-east-1",
        "spark.hadoop.fs.s3a.path.style.access": "true",
        "spark.hadoop.fs.s3a.aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        # Otherwise tasks in local mode would share the driver's file system, and its keys.
        "spark.hadoop.fs.s3a.impl.disable.cache": "true",
    }


def read_in_one_job(s3, folder, *reads):
    """Returns the events of each read, or its error."""
    results = json.loads(run_python(JOB.format(settings=settings_of(s3), reads=list(reads)), folder))
    return [result if isinstance(result, str) else [tuple(row) for row in result] for result in results]


def test_the_cache_and_saved_exports(s3, small_sandbox, tmp_path):
    def export(day):
        return small_sandbox.control("truth", from_date=f"2025-03-0{day}", to_date=f"2025-03-0{day}").encode()

    def truth(first, last):
        return identities(small_sandbox.truth(f"2025-03-0{first}", f"2025-03-0{last}"))

    def cached(first, last, **more):
        dates = {"from_date": f"2025-03-0{first}", "to_date": f"2025-03-0{last}"}
        return {**small_sandbox.options, **dates, "cache_dir": "s3a://lake/cache", **more}

    def keys():
        listing = s3.list_objects_v2(Bucket="lake", Prefix="cache/")["Contents"]
        return [entry["Key"] for entry in listing if not entry["Key"].endswith("/")]

    s3.put_object(Bucket="lake", Key="saved/a day.jsonl.gz", Body=gzip.compress(export(1)))
    s3.put_object(Bucket="lake", Key="saved/b.jsonl", Body=export(2))
    s3.put_object(Bucket="lake", Key="saved/_SUCCESS", Body=b"no export")
    s3.put_object(Bucket="lake", Key="cut.jsonl.gz", Body=gzip.compress(export(1))[:-100])

    folder, glob, cut, absent, first, again, wider = read_in_one_job(
        s3,
        tmp_path,
        {"files": "s3a://lake/saved"},
        {"files": "s3a://lake/saved/*.gz"},
        {"files": "s3a://lake/cut.jsonl.gz"},
        {"files": "s3a://lake/absent"},
        cached(1, 3),
        cached(1, 3),
        cached(2, 5),
    )

    assert (folder, glob) == (truth(1, 2), truth(1, 1))
    assert "s3a://lake/cut.jsonl.gz" in cut.splitlines()[0]
    assert "s3a://lake/absent" in absent.splitlines()[0]
    assert (first, again, wider) == (truth(1, 3), truth(1, 3), truth(2, 5))
    assert small_sandbox.exports() == 2
    assert [key.endswith(".jsonl.gz") for key in keys()] == [True, True]

    # Another job uses the same cache, and fetches again only the entry that is damaged.
    s3.put_object(Bucket="lake", Key=max(keys()), Body=b"damaged")
    assert read_in_one_job(s3, tmp_path, cached(1, 5)) == [truth(1, 5)]
    assert small_sandbox.exports() == 3


def test_a_split_takes_a_handful_of_requests(s3, tmp_path):
    line = '{"event": "Buy", "properties": {"time": 1741082400, "$insert_id": "%s", "text": "%s"}}\n'
    s3.put_object(Bucket="lake", Key="large.jsonl", Body="".join(line % (i, "x" * 4000) for i in range(8000)))
    keys = {"fs.s3a.access.key": "made-up", "fs.s3a.secret.key": "made-up"}
    settings = {**settings_of(s3), "spark.sql.files.maxPartitionBytes": "8m"}

    printed = run_python(COUNT.format(settings=settings, options={**keys, "files": "s3a://lake/large.jsonl"}), tmp_path)

    rows, splits = json.loads(printed)
    assert (rows, splits) == (8000, 4)
    gets = sum(log.read_text().count("GET /lake/large.jsonl") for log in tmp_path.glob("*.log"))
    # Hadoop 3.5 fetches a split in a few ranges of its own choosing.
    assert splits <= gets <= 5 * splits
