"""SPU's set intersections of two parties. Party 0 learns the common ids."""

from spu import psi

from . import Seat, serve
from .spu_party import connect

PROTOCOLS = {
    "RR22": (psi.PsiProtocol.PROTOCOL_RR22, psi.EllipticCurveType.CURVE_INVALID_TYPE),
    "ECDH-25519": (psi.PsiProtocol.PROTOCOL_ECDH, psi.EllipticCurveType.CURVE_25519),
    "ECDH-FourQ": (psi.PsiProtocol.PROTOCOL_ECDH, psi.EllipticCurveType.CURVE_FOURQ),
}


def main(seat: Seat) -> None:
    protocol, curve = PROTOCOLS[seat.more[0]]
    link = connect(seat)
    config = psi.PsiExecuteConfig(
        protocol_conf=psi.PsiProtocolConfig(protocol=protocol, ecdh_params=psi.EcdhParams(curve=curve)),
        input_params=psi.InputParams(path=seat.files[seat.rank], selected_keys=["id"], keys_unique=True),
        output_params=psi.OutputParams(path=f"./common-{seat.rank}.csv", disable_alignment=True),
    )
    serve(lambda: psi.psi_execute(config, link).intersection_count, first_is_empty=True)


if __name__ == "__main__":
    main(Seat.from_arguments())
