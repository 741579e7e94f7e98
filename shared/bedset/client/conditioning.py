"""The conditioning service's calls."""

from typing import Unpack

from bedset.client.scope import Calls, Wells
from bedset.v1 import conditioning_pb2 as pb
from bedset.v1 import options as typed


class ConditioningCalls(Calls):
    def condition(
        self, wells: Wells = (), **steps: Unpack[typed.ConditioningOptions]
    ) -> pb.ConditionWellsResponse:
        """Splice each well's runs and apply ``steps``, the keys of a study's [conditioning]."""
        options = {"wells": wells, "steps": steps}
        return self._scope.operate(
            "Conditioning logs", pb.ConditionWellsRequest, pb.ConditionWellsResponse, options
        )
